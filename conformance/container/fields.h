// Reads the big-endian fields of ISO/IEC 14496-12 and its kin.
#pragma once

#include <span>
#include <utility>

#include "codec/bits/error.h"

namespace bitexact {

using ByteSpan = std::span<const uint8_t>;

class Fields {
 public:
  // `fault` is the message for bytes that end too soon.
  Fields(ByteSpan bytes, const char* fault) : rest_(bytes), fault_(fault) {}

  bool ended() const { return rest_.empty(); }
  ByteSpan rest() const { return rest_; }

  ByteSpan take(uint64_t count) {
    if (count > rest_.size()) invalid("", "{}", fault_);
    return std::exchange(rest_, rest_.subspan(count)).first(count);
  }

  uint64_t number(size_t bytes) {
    uint64_t value = 0;
    for (const uint8_t byte : take(bytes)) value = value << 8 | byte;
    return value;
  }

 private:
  ByteSpan rest_;
  const char* fault_;
};

}  // namespace bitexact
