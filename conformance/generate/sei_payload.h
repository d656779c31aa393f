// Writes the SEI messages that no decoder of ours reads, and that so have no record.
#pragma once

#include "codec/coder/sei.h"
#include "codec/coder/writer.h"

namespace bitexact {

class SeiPayload {
 public:
  explicit SeiPayload(Diagnostics& diagnostics) : c_(diagnostics) {}

  void u(const char* name, int bits, int64_t value) { c_.u(name, bits, value); }
  void ue(const char* name, int64_t value) { c_.ue(name, value, kAnyUe); }

  // D.1.1 in H.264, D.2.1 in H.265
  SeiMessage message(int payloadType) {
    if (!c_.byte_aligned()) fixed_bit(c_, "payload_bit_equal_to_one", 1);
    alignment_bits(c_, "payload_bit_equal_to_zero", 0);
    return {payloadType, c_.coder.bytes()};
  }

 private:
  Headers<Writer> c_;
};

}  // namespace bitexact
