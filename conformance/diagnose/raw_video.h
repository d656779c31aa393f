// The two sides of a comparison: a decoder's output, and enough of our own pictures to find them in it.
#pragma once

#include <span>
#include <vector>

#include "codec/picture/hash.h"
#include "conformance/diagnose/layout.h"
#include "conformance/suite/facts.h"

namespace bitexact {

// A regular file, of which only the part that was last asked for is in memory.
class RawVideo {
 public:
  RawVideo() = default;
  explicit RawVideo(const Path& path);

  int64_t size() const { return size_; }
  // They must lie inside the file, and last until the next call.
  const uint8_t* bytes(int64_t offset, int64_t count) const;

 private:
  Path path_;
  Descriptor file_;
  int64_t size_ = 0;
  mutable std::vector<uint8_t> window_;
  mutable int64_t start_ = 0;
  mutable int64_t end_ = 0;
};

struct ExpectedFrame {
  size_t shape = 0;  // in the survey's list
  int64_t decoding_order = 0;
  int poc = 0;
  Digest digest;                 // of the cropped samples
  std::vector<uint16_t> probes;  // a few of them, from all over each plane
};

struct Survey {
  // Decodes the stream. It keeps a few hundred bytes of each picture.
  explicit Survey(const StoredStream& stream);

  StreamFacts facts;
  std::vector<FrameShape> shapes;
  std::vector<ExpectedFrame> frames;  // in output order
};

// A decoder's output, read in one layout. Offsets count its bytes, and frames are the survey's.
class OutputView {
 public:
  OutputView(const Survey& survey, const RawVideo& video, const OutputLayout& layout);

  const Survey& survey() const { return survey_; }
  int64_t size() const { return video_.size(); }
  std::vector<uint8_t> copy_of_frame(int64_t offset, size_t frame) const;
  // By shape.
  const std::vector<FrameLayout>& layouts() const { return layouts_; }
  const FrameLayout& layout_of(size_t frame) const { return layouts_[survey_.frames[frame].shape]; }
  int64_t expected_size() const { return expected_size_; }

  // Empty if the output ends before such a frame does.
  Digest digest(int64_t offset, size_t shape) const;
  // The share of a frame's probes that agree with the bytes at `offset`; 0 if the output ends too soon.
  double likeness(int64_t offset, size_t frame) const;

 private:
  const Survey& survey_;
  const RawVideo& video_;
  std::vector<FrameLayout> layouts_;
  int64_t expected_size_ = 0;
};

}  // namespace bitexact
