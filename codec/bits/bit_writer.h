// Writes bits to an RBSP, most significant first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "codec/bits/math.h"

namespace bitexact {

class BitWriter {
 public:
  // The low `count` bits of `value`; 0 to 32 of them.
  void write(int count, uint32_t value) {
    pending_ = pending_ << count | (value & ((uint64_t{1} << count) - 1));
    for (pending_count_ += count; pending_count_ >= 8; pending_count_ -= 8)
      bytes_.push_back(static_cast<uint8_t>(pending_ >> (pending_count_ - 8)));
  }

  // 9.2 in H.265, 9.1 in H.264
  void write_exp_golomb(uint32_t codeNum) {
    const int leadingZeroBits = floor_log2(codeNum + 1);
    write(leadingZeroBits, 0);
    write(leadingZeroBits + 1, codeNum + 1);
  }

  size_t position() const { return 8 * bytes_.size() + pending_count_; }
  // The whole bytes so far.
  const std::vector<uint8_t>& bytes() const { return bytes_; }

 private:
  std::vector<uint8_t> bytes_;
  uint64_t pending_ = 0;
  int pending_count_ = 0;
};

}  // namespace bitexact
