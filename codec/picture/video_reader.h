// Reads Y4M or raw YUV, one frame at a time, so it serves for pipes and clips of any length.
#pragma once

#include <iosfwd>
#include <vector>

#include <optional>
#include "codec/bits/limits.h"
#include "codec/picture/output.h"

namespace bitexact {

struct VideoInfo {
  PictureFormat format;
  Ratio frame_rate{};
  Ratio sample_aspect{};
  bool full_range = false;
  int chroma_sample_loc_type = 0;  // Figure E-1 in both standards
};

// Input that is short or malformed is an invalid Error, and a format that we lack an unsupported one.
class VideoReader {
 public:
  // Y4M: reads the header.
  explicit VideoReader(std::istream& input);
  // Raw YUV: planes one after another, with two bytes a sample above 8 bits, little-endian.
  VideoReader(std::istream& input, const VideoInfo& info);
  // Either, under other limits than the usual: Y4M if `raw` is empty.
  VideoReader(std::istream& input, const std::optional<VideoInfo>& raw, const Limits& limits);

  const VideoInfo& info() const { return info_; }

  // Puts the next frame into the top left of `picture`, which has the video's format and at least its size.
  // False at the end.
  bool read(Picture& picture);

 private:
  void read_frame_header();
  template <class Sample>
  void read_plane(int cIdx, const Plane<Sample>& to, int64_t& bytes_read);

  std::istream& input_;
  VideoInfo info_;
  bool y4m_ = false;
  int64_t frame_ = 0;
  std::vector<uint8_t> row_;
};

}  // namespace bitexact
