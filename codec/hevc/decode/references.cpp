#include "codec/hevc/decode/references.h"

namespace bitexact::hevc {

RefPicLists::RefPicLists(const CurrentReferences& references, const SliceHeader& sh) {
  for (int X = 0; X < 2 && sh.list_size(X) > 0; ++X) {
    std::vector<RefPicture> candidates = X == 0 ? references.before : references.after;
    for (const auto* rest : {X == 0 ? &references.after : &references.before, &references.long_term})
      candidates.insert(candidates.end(), rest->begin(), rest->end());
    for (int rIdx = 0; rIdx < sh.list_size(X); ++rIdx) {
      list[X][rIdx] = candidates[sh.ref_pic_list_modification_flag[X] ? sh.list_entry[X][rIdx]
                                                                      : rIdx % candidates.size()];
      NoBackwardPredFlag = NoBackwardPredFlag && !list[X][rIdx].follows;
    }
  }
  if (sh.picture.slice_temporal_mvp_enabled_flag)
    ColPic = list[sh.collocated_from_l0_flag ? 0 : 1][sh.collocated_ref_idx].picture;
}

}  // namespace bitexact::hevc
