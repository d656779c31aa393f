#include "codec/h264/syntax/picture_rules.h"

#include <algorithm>
#include <utility>

#include "codec/h264/syntax/profiles.h"

namespace bitexact::h264 {

int most_macroblocks_in_slice(const Slice& slice) {
  const Level& level = level_of(*slice.sps);
  const bool limited =
      profile_of(*slice.sps).bit_depth > 8 && level.level_idc < 60 && slice.PicSizeInMbs() > 1620;
  return limited ? level.MaxFS / 4 : slice.PicSizeInMbs();
}

void check_marking_operations(const Slice& slice, Diagnostics& diagnostics) {
  std::array<int, 7> seen{};
  for (const MarkingOperation& step : slice.header.marking.operations) {
    const int operation = step.memory_management_control_operation;
    if (++seen[operation] > 1 && operation >= 4)
      diagnostics.lapse("7.4.3.3", "memory_management_control_operation {} comes twice", operation);
    if (operation == 5 && seen[6] > 0)
      diagnostics.lapse("7.4.3.3", "memory_management_control_operation 5 follows 6");
  }
  if (seen[5] == 0) return;
  if (seen[1] + seen[2] + seen[3] > 0)
    diagnostics.lapse("7.4.3.3", "memory_management_control_operation 5 stands with one of 1 to 3");
  const Clause clause(diagnostics, "7.4.3");
  diagnostics.check("delta_pic_order_cnt_bottom", slice.header.delta_pic_order_cnt_bottom,
                    harmless({1 - slice.sps->MaxPicOrderCntLsb(), kPocOffset.max}));
}

}  // namespace bitexact::h264
