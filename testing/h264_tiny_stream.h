// H.264 streams that a test puts together macroblock by macroblock.
#pragma once

#include <sstream>

#include "codec/h264/syntax/stream_writer.h"
#include "testing/catch.h"
#include "testing/streams.h"

namespace bitexact::h264 {

using Values = std::vector<int>;

inline Macroblock pcm(int value) {
  Macroblock mb;
  mb.mb_type = kIPcm;
  for (Levels& component : mb.levels) component.blocks.fill(value);
  return mb;
}

inline Macroblock skipped() {
  Macroblock mb;
  mb.mb_skip_flag = true;
  return mb;
}

class TinyStream {
 public:
  TinyStream() {
    sps.profile_idc = 77;
    sps.level_idc = 21;
    sps.max_num_ref_frames = 2;
  }

  void sequence_parameter_set() { writer.sequence_parameter_set({1, kSps}, sps); }
  void picture_parameter_set() { writer.picture_parameter_set({1, kPps}, pps, sps); }
  void parameter_sets() {
    sequence_parameter_set();
    picture_parameter_set();
  }
  void raw(const Bytes& bytes) { writer.other_nal_unit({bytes, {}}); }

  Slice slice(SliceType type, int frame_num, int poc, int nal_ref_idc = 1) const {
    Slice s{{std::make_shared<Sps>(sps), std::make_shared<Pps>(pps)}, {nal_ref_idc, kNonIdrSlice}, {}};
    s.header.slice_type = static_cast<int>(type);
    s.header.frame_num = frame_num;
    s.header.pic_order_cnt_lsb = poc;
    return s;
  }
  Slice idr() const {
    Slice s = slice(SliceType::I, 0, 0);
    s.nal.nal_unit_type = kIdrSlice;
    return s;
  }
  void add(const Slice& s, const Macroblock& mb) { add_all(s, {mb}); }
  void add_all(const Slice& s, std::vector<Macroblock> macroblocks, std::optional<int> cabac_zero_words = 0) {
    macroblocks.back().end_of_slice_flag = true;
    writer.begin_slice(s);
    for (Macroblock& mb : macroblocks) {
      mb.mb_field_decoding_flag = s.header.field_pic_flag;
      writer.macroblock(mb);
    }
    writer.end_slice(cabac_zero_words);
  }

  std::string bytes() const { return bytes_.str(); }

  // The first luma sample in row `y` of each frame.
  Values decode(bool strict = true, int y = 0) {
    std::istringstream input(bytes_.str());
    StreamOptions options;
    options.strict = strict;
    options.warn = [&](const std::string& message) { warnings += message + '\n'; };
    output.clear();
    bitexact::decode(input, options,
                     [&](const OutputPicture& p) { output.push_back(p.picture->sample(0, 0, y)); });
    return output;
  }

  ErrorKind refusal(const std::string& words) {
    try {
      decode(false);
    } catch (const Error& error) {
      CHECK_THAT(error.what(), Contains(words));
      return error.kind();
    }
    FAIL("the stream was accepted");
    return {};
  }

  Sps sps;
  Pps pps;
  Values output;
  std::string warnings;

 private:
  Diagnostics diagnostics_;
  std::ostringstream bytes_;

 public:
  StreamWriter writer{diagnostics_, [this](const NalUnit& nal) { write_byte_stream_nal_unit(bytes_, nal); }};
};

}  // namespace bitexact::h264
