// What `encode` asks of each standard.
#pragma once

#include "codec/bits/nal.h"
#include "codec/coder/video_signal.h"
#include "codec/encode/gop.h"

namespace bitexact {

struct SequencePlan {
  // The video's, grown to whole blocks.
  PictureFormat coded_format(int block_size) const;
  // What the conformance window or frame cropping takes off the right and the bottom, in chroma samples.
  Rect cropped_margin(int block_size) const;
  // Whether so many `units` in each picture stay within `most` a second. True if the frame rate is unknown.
  bool keeps_pace(int64_t units, int64_t most) const;
  VideoSignal signal() const;
  [[noreturn]] void refuse_size() const;

  const VideoInfo& video;
  const EncodeOptions& options;
  GopShape gop;
  NalSink stream;
  PictureSink pictures;
};

class PictureEncoder {
 public:
  virtual ~PictureEncoder() = default;

  virtual PictureFormat format() const = 0;
  // `source` has format().
  virtual void encode(const PicturePlan& plan, const Picture& source) = 0;
  // Puts out the pictures that still wait.
  virtual void finish() = 0;
};

}  // namespace bitexact
