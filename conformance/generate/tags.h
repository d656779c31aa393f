// Why a right decoder may still not give a valid stream's output MD5.
#pragma once

#include <array>

namespace bitexact::tag {

// The stream has what the standard tells decoders to ignore: reserved values, extension data, other layers.
inline constexpr const char* kIgnoredData = "ignored-data";
// The standard leaves the output open: half a frame is missing, or pictures are dropped unseen.
inline constexpr const char* kOpenOutput = "open-output";
// A picture has a side below kLeastSide, which hardware may refuse.
inline constexpr int kLeastSide = 144;
inline constexpr const char* kSmall = "small";
// No outside decoder gives our MD5.
inline constexpr const char* kUnconfirmed = "unconfirmed";
// It was released, and then proved illegal.
inline constexpr const char* kWithdrawn = "withdrawn";

inline constexpr std::array kAll{kIgnoredData, kOpenOutput, kSmall, kUnconfirmed, kWithdrawn};

}  // namespace bitexact::tag
