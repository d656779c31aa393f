// The arithmetic encoding engine: 9.3.5 in H.265, 9.3.4 in H.264.
#pragma once

#include <cstdint>

#include "codec/bits/bit_writer.h"
#include "codec/cabac/context.h"

namespace bitexact {

// How many cabac_zero_words bring a picture within the limit on bins for each byte: 7.4.3.10 in H.265,
// 7.4.2.10 in H.264. `bytes` counts its VCL NAL units, and `raw_bits` its uncompressed samples.
constexpr size_t cabac_zero_words_needed(int64_t bins, int64_t bytes, int64_t raw_bits) {
  const int64_t least_bytes = (96 * bins - 3 * raw_bits + 1023) / 1024;
  return least_bytes > bytes ? (least_bytes - bytes + 2) / 3 : 0;
}

class CabacEncoder {
 public:
  void start();
  void decision(BitWriter& out, Context& context, bool bin);
  void bypass(BitWriter& out, bool bin);
  // A 1 flushes the engine, all but its last bit. That bit is a 1, and the syntax that follows writes it.
  void terminate(BitWriter& out, bool bin);
  void align() { range_ = 256; }

  // Over every start, for the standards' limits on bins for each byte.
  int64_t bin_count() const { return bin_count_; }

 private:
  void renormalise(BitWriter& out);
  void shift_out(BitWriter& out);
  void put_bit(BitWriter& out, bool bit);

  unsigned low_ = 0;
  unsigned range_ = 0;
  bool first_bit_ = true;
  int64_t bits_outstanding_ = 0;
  int64_t bin_count_ = 0;
};

}  // namespace bitexact
