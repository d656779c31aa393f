// The library's encoder, for both standards. Equal input and options give equal bytes on every compiler.
#pragma once

#include <array>
#include <functional>
#include <iosfwd>
#include <limits>

#include "codec/picture/video_reader.h"
#include "codec/stream.h"

namespace bitexact {

enum class Gop { intra, low_delay, random_access };

// "intra", "low-delay" or "random-access", and back.
const char* gop_name(Gop gop);
std::optional<Gop> gop_named(std::string_view name);

struct EncodeResult {
  int64_t pictures = 0;
  int64_t bytes = 0;             // of the byte stream
  int64_t slice_bytes = 0;       // as slice_bytes counts them (quality.h)
  std::array<double, 3> psnr{};  // by plane, as PsnrMeter gives it
};

struct EncodeOptions {
  Codec codec = Codec::hevc;
  int qp = 27;  // of I pictures, 0 to 51
  bool lossless = false;
  Gop gop = Gop::random_access;
  Variants variants;      // the stream has their syntax, and choices are priced in it
  bool only_4x4 = false;  // H.264 without the 8x8 transform
  int64_t frames = std::numeric_limits<int64_t>::max();  // it reads no more than these
  // Either may be empty.
  std::function<void(const EncodeResult&)> progress;  // hears the totals so far, after each picture
  PictureSink reconstruction;                         // gets what a decoder will put out
  Limits limits{};
};

// Writes a byte stream as it goes, and holds only a few pictures. Throws an Error.
EncodeResult encode(VideoReader& video, const EncodeOptions& options, std::ostream& output);

}  // namespace bitexact
