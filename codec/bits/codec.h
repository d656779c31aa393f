#pragma once

#include <optional>
#include <string_view>

namespace bitexact {

enum class Codec { h264, hevc };

// "h264" or "hevc", and back.
constexpr const char* codec_name(Codec codec) { return codec == Codec::h264 ? "h264" : "hevc"; }

constexpr std::optional<Codec> codec_named(std::string_view name) {
  for (const Codec codec : {Codec::h264, Codec::hevc})
    if (name == codec_name(codec)) return codec;
  return {};
}

constexpr const char* codec_extension(Codec codec) { return codec == Codec::h264 ? ".264" : ".265"; }

}  // namespace bitexact
