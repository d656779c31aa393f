// The list of messages in an SEI NAL unit, which has the same form in both standards.
#pragma once

#include <vector>

#include "codec/bits/nal.h"
#include "codec/coder/header_coder.h"

namespace bitexact {

inline constexpr int kRecoveryPoint = 6;  // a payloadType

struct SeiMessage {
  int payloadType = 0;
  Bytes payload;

  bool operator==(const SeiMessage&) const = default;
};

// 7.3.2.4 in H.265, 7.3.2.3 in H.264
void sei_rbsp(HeaderCoder& c, std::vector<SeiMessage>& messages);

}  // namespace bitexact
