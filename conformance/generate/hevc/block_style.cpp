#include "conformance/generate/hevc/block_style.h"

#include "codec/hevc/syntax/ctu.h"

namespace bitexact::hevc {

void choose_block_style(Random& random, const SliceSegment& segment, Choices& choices) {
  const auto odds = [&](std::initializer_list<const char*> names, int low, int high) {
    for (const char* name : names) choices.chance(name, random.between(low, high));
  };
  odds({"sao_merge_left_flag", "sao_merge_up_flag"}, 5, 40);
  odds({"split_cu_flag"}, 30, 85);
  odds({"cu_transquant_bypass_flag", "cu_skip_flag", "transform_skip_flag"}, 5, 45);
  odds({"pred_mode_flag"}, 5, 35);
  odds({"pcm_flag"}, 1, 4);
  odds({"merge_flag", "rqt_root_cbf", "prev_intra_luma_pred_flag", "abs_mvd_greater0_flag",
        "abs_mvd_greater1_flag"},
       25, 80);
  odds({"split_transform_flag"}, 15, 55);
  odds({"cbf_luma"}, 30, 80);
  odds({"cbf_cb", "cbf_cr", "coded_sub_block_flag"}, 20, 60);
  odds({"sig_coeff_flag"}, 10, 60);
  choices.set("part_mode", [&](const Name&, const Range& range, int64_t) {
    const int64_t mode = random.chance(25) ? 0 : random.between(range.min, range.max);
    return mode == PART_NxN && range.max > PART_NxN ? 0 : mode;
  });
  const int mvd_bits = random.between(2, 7);
  choices.small("abs_mvd_minus2", mvd_bits, random.pick({0, 0, 5, 30}));
  choices.small("cu_qp_delta_abs", 2, 30);
  for (const char* name : {"last_sig_coeff_x_prefix", "last_sig_coeff_y_prefix"})
    choices.small(name, 2, random.between(50, 350));

  // A level of 1 is a step of about 40 in 255 at QP 36, and half as much every 6 below.
  const int spare_bits = (36 - segment.header.slice.SliceQpY(segment.pps())) / 6;
  odds({"coeff_abs_level_greater1_flag", "coeff_abs_level_greater2_flag"}, 2, spare_bits > 0 ? 70 : 15);
  choices.small("coeff_abs_level_remaining", std::max(0, spare_bits), random.pick({0, 0, 0, 3}));
}

}  // namespace bitexact::hevc
