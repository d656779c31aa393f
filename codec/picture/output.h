// What a decoder puts out, and the bytes that stand for it in a YUV file and in the output MD5.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>

#include "codec/picture/picture.h"

namespace bitexact {

// 0:0 where the stream does not say.
struct Ratio {
  int64_t numerator = 0;
  int64_t denominator = 0;

  bool operator==(const Ratio&) const = default;
};

// What the parameter sets say about a picture, beyond its format.
struct SequenceInfo {
  std::string profile;  // as `generate --profile` spells it: "main-10", "high-422"
  std::string level;    // "4.1"
  Ratio frame_rate;
  Ratio sample_aspect;
  bool full_range = false;
  bool gbr = false;  // the matrix coefficients are 0, so the planes hold G, B and R
};

struct OutputPicture {
  std::shared_ptr<const Picture> picture;  // stays unchanged for as long as someone holds it
  Rect crop;                               // in luma samples
  int64_t decoding_order = 0;              // as messages count pictures
  int poc = 0;
  SequenceInfo sequence;
};

// Gets the pictures in output order.
using PictureSink = std::function<void(const OutputPicture&)>;
using ByteSink = std::function<void(std::span<const uint8_t>)>;

// Sends the rows of `area` (in luma samples) of one plane, in one byte a sample or two, little-endian.
void write_plane(const Picture& picture, int cIdx, const Rect& area, bool two_bytes, const ByteSink& sink);

// Sends the cropped planes, as the output MD5 covers them.
void write_picture(const OutputPicture& output, const ByteSink& sink);

}  // namespace bitexact
