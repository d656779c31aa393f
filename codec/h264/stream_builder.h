// Makes a stream from chosen records: decodes them, writes them, and gives each picture its hash message.
#pragma once

#include <vector>

#include "codec/h264/decode/decoder.h"
#include "codec/h264/syntax/stream_writer.h"

namespace bitexact::h264 {

// Parameter sets and other NAL units go straight to `writer`. A macroblock goes to `decoder`, in as many
// versions as its maker likes, and then the last of them goes to `writer`, or to macroblock().
class StreamBuilder {
 public:
  StreamBuilder(Diagnostics& diagnostics, NalSink nal_sink, PictureSink picture_sink);

  void begin_slice(const Slice& slice);
  // Decodes and writes a final macroblock. It has true levels, whatever the slice's variant.
  void macroblock(Macroblock mb);
  void end_slice() { writer.end_slice({}); }
  void end_picture();

  Decoder decoder;
  StreamWriter writer;

 private:
  NalSink sink_;
  bool in_picture_ = false;
  std::vector<NalUnit> held_;  // the picture's slices, which must follow its hash
};

}  // namespace bitexact::h264
