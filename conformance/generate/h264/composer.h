// Makes pictures, and keeps them as access units. What an SPS promises of them is written when all are made.
#pragma once

#include <memory>
#include <vector>

#include "conformance/generate/h264/access_unit.h"
#include "conformance/generate/h264/frame_plans.h"
#include "conformance/generate/h264/macroblocks.h"

namespace bitexact::h264 {

class Composer {
 public:
  explicit Composer(Workshop& w);

  const Decoder& decoder() const { return builder_.decoder; }

  void begin_sequence(const Sps& sps);
  // These go before the next picture. The first picture of a sequence has its SPS unasked.
  void repeat_sps() { next_.has_sps = true; }
  void send(const Pps& pps) { send(pps, sequences_.back().sps); }
  // For parameter sets that no picture uses.
  void send(const Sps& sps);
  void send(const Pps& pps, const Sps& sps);

  // Begins one picture of a frame. The result has what all slices share, but for the marking.
  Slice begin_picture(const ActiveParameterSets& sets, const FramePlan& frame, bool second_field);
  // A slice of `count` random macroblocks. If `copy` is not null, it gets the records.
  void slice(const Slice& slice, int count, const SliceStyle& style, std::vector<Macroblock>* copy = nullptr);
  // A slice of given ones, in a picture that is no MBAFF frame.
  void slice(const Slice& slice, std::vector<Macroblock> mbs);
  void end_picture();

  GeneratedStream finish();

 private:
  AccessUnit& current() { return sequences_.back().access_units.back(); }
  void set_order_count(Slice& slice, const FramePlan& frame) const;
  void begin_slice(const Slice& slice);

  Workshop& w_;
  StreamBuilder builder_;
  MacroblockGenerator macroblocks_;
  std::vector<Sequence> sequences_;
  AccessUnit next_;
  std::vector<NalUnit>* destination_ = nullptr;  // of what the builder writes
  int idr_pic_id_ = -1;
  int64_t origin_ = 0;  // the time of order count 0
};

}  // namespace bitexact::h264
