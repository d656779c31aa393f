// The plan of a coded video sequence: its pictures in decoding order, and what each refers to.
#pragma once

#include <vector>

#include "codec/hevc/syntax/nal_unit.h"
#include "codec/hevc/syntax/sub_layer_ordering.h"
#include "conformance/generate/hevc/recipe.h"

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
  // Whether the picture is a RASL picture of the first one, which is neither decoded nor output.
  bool skips(const PlannedPicture& picture) const {
    return picture.nal.is_rasl() && picture.poc < pictures[0].poc;
  }
  SubLayerOrdering::Layer& highest_sub_layer() { return ordering.layers[sub_layers - 1]; }

  std::vector<PlannedPicture> pictures;
  int sub_layers = 1;
  bool nested = true;  // sps_temporal_id_nesting_flag
  bool has_long_term = false;
  SubLayerOrdering ordering;
  int log2_max_pic_order_cnt_lsb = 4;
};

// The sequences of a stream, which keep the rules of 7.4.2.2, 8.3.2 and C.4.
std::vector<SequencePlan> plan_stream(Recipe& recipe, int pictures);

// The steps for one sequence: what its pictures refer to, and then the buffer that they need. The second
// throws if that is more than any level has.
void plan_references(Recipe& recipe, SequencePlan& plan);
void plan_buffer(Recipe& recipe, SequencePlan& plan);

}  // namespace bitexact::hevc
