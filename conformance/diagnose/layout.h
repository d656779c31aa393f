// How a decoder lays its pictures out in raw video.
#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>

#include "codec/picture/output.h"

namespace bitexact {

// The defaults are the layout that the output MD5 covers.
struct OutputLayout {
  enum class TwoBytes {
    if_any_plane_is_deep,  // deep: of more than 8 bits
    if_this_plane_is_deep,
    if_any_coded_depth_is_deep,  // even the unused chroma depth of monochrome
    always,
  };

  bool operator==(const OutputLayout&) const = default;

  TwoBytes two_bytes = TwoBytes::if_any_plane_is_deep;
  bool pads_monochrome = false;     // to 4:2:0; the values of the padding do not count
  bool gbr_as_rgb = false;          // puts the third plane first where the VUI says that it is red
  bool interleaved_chroma = false;  // as in NV12 and P010
  bool swapped_chroma = false;      // Cr before Cb, as in YV12 and NV21
  bool high_bits = false;           // a sample of two bytes stands in their high bits, as in P010
  bool uncropped = false;           // the samples outside the window do not count
  int row_alignment = 1;            // each row is padded to a multiple of so many bytes
  int scaled_depth = 0;             // if not 0, every sample is scaled to so many bits
};

// All that a layout needs to know of a picture.
struct FrameShape {
  Rect cropped(int cIdx) const { return format.in_plane(cIdx, crop); }

  bool operator==(const FrameShape&) const = default;

  PictureFormat format;
  Rect crop;  // in luma samples
  bool gbr = false;
};

inline FrameShape shape_of(const OutputPicture& picture) {
  return {picture.picture->format(), picture.crop, picture.sequence.gbr};
}

// Where the samples of one cropped plane lie among the bytes of their frame.
struct PlaneLayout {
  int64_t offset_of(int x, int y) const { return offset + y * stride + x * step; }
  // On the scale of the stream.
  int sample_at(const uint8_t* bytes) const {
    const int stored = two_bytes ? bytes[0] | bytes[1] << 8 : bytes[0];
    return shift >= 0 ? stored >> shift : stored << -shift;
  }
  int sample(const uint8_t* frame, int x, int y) const { return sample_at(frame + offset_of(x, y)); }
  // A decoder that drops bits may round either way, or dither.
  bool agree(int actual, int expected) const {
    return shift >= 0 ? actual == expected : std::abs(actual - expected) < 1 << -shift;
  }

  bool operator==(const PlaneLayout&) const = default;

  int64_t offset = 0;  // all three in bytes
  int64_t stride = 0;
  int64_t step = 0;
  bool two_bytes = false;
  int shift = 0;  // how many bits to the left the samples are moved
};

struct FrameLayout {
  FrameLayout(const FrameShape& shape, const OutputLayout& layout);

  bool operator==(const FrameLayout&) const = default;

  std::array<PlaneLayout, 3> planes{};  // by cIdx
  int64_t bytes = 0;
};

}  // namespace bitexact
