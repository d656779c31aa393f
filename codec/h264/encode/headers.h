// The parameter sets and slice headers that the encoder sends.
#pragma once

#include "codec/encode/picture_encoder.h"
#include "codec/h264/syntax/slice_header.h"

namespace bitexact::h264 {

class HeaderMaker {
 public:
  explicit HeaderMaker(const SequencePlan& sequence);

  const Sps& sps() const { return *active_.sps; }
  // A picture is one slice. They must be asked for in coding order.
  Slice next_slice(const PicturePlan& plan);

 private:
  const EncodeOptions& options_;
  ActiveParameterSets active_;
  int frame_num_ = 0;
  int idr_pic_id_ = 1;
};

}  // namespace bitexact::h264
