// The plan of a coded video sequence: its pictures in decoding order, and what each refers to.
#pragma once

#include <vector>

#include "codec/hevc/syntax/nal_unit.h"
#include "codec/hevc/syntax/sub_layer_ordering.h"
#include "conformance/generate/random.h"

namespace bitexact::hevc {

struct PlannedReference {
  int poc = 0;
  bool used_by_curr_pic = false;
  bool long_term = false;
  int decoding_order = -1;  // in the sequence; -1 for a picture that was never sent
};

struct PlannedPicture {
  NalUnitHeader nal;
  int poc = 0;
  bool pic_output_flag = true;
  std::vector<PlannedReference> references;
};

struct SequencePlan {
  std::vector<PlannedPicture> pictures;
  int sub_layers = 1;
  bool has_long_term = false;
  // The least that the SPS must allow.
  SubLayerOrdering::Layer ordering;
  int log2_max_pic_order_cnt_lsb = 4;
};

// A plan that keeps the rules of 7.4.2.2 and 8.3.2.
SequencePlan plan_sequence(Random& random, int pictures, bool intra_only);

}  // namespace bitexact::hevc
