// Planar layouts of raw video, by FFmpeg's names, and the conversions to them that lose nothing.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "codec/picture/output.h"

namespace bitexact {

struct PixelFormat {
  // "gray", "yuv420p", "yuv444p12le" and so on.
  std::string name() const;

  bool operator==(const PixelFormat&) const = default;

  int chroma_format_idc = 1;
  int bit_depth = 8;
};

// Also knows the "yuvj" and "gbr" names, whose planes stand in the same order.
std::optional<PixelFormat> pixel_format_named(std::string_view name);

// Empty if luma and chroma differ in depth.
std::optional<PixelFormat> pixel_format_of(const PictureFormat& format);

// "4:2:0 at 8 bits", "4:2:2 at 8 bits (luma) and 10 (chroma)"
std::string describe_samples(const PictureFormat& format);

// Gives monochrome mid-grey chroma, and shifts samples left to a greater depth. Any other change would lose
// something or has no one right answer, and is a usage error.
OutputPicture converted(const OutputPicture& output, const PixelFormat& target);

}  // namespace bitexact
