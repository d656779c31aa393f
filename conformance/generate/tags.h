// Why a right decoder may still not give a valid stream's output MD5.
#pragma once

namespace bitexact::tag {

// The stream has what the standard tells decoders to ignore: reserved values, extension data, other layers.
inline constexpr const char* kIgnoredData = "ignored-data";
// The standard leaves the output open: half a frame is missing, or pictures are dropped unseen.
inline constexpr const char* kOpenOutput = "open-output";
// A picture is smaller than 144x144, which hardware may refuse.
inline constexpr const char* kSmall = "small";
// No outside decoder gives our MD5.
inline constexpr const char* kUnconfirmed = "unconfirmed";

}  // namespace bitexact::tag
