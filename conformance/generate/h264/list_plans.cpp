#include "conformance/generate/h264/list_plans.h"

#include <algorithm>

#include "codec/h264/decode/ref_pic_lists.h"

namespace bitexact::h264 {
namespace {

using Numbered = References::Numbered;

// 8.2.4.3, backwards. A short-term picture can be reached by adding or by subtracting.
ListModification step_to(Workshop& w, const Slice& slice, const Numbered& target, int& picNumPred) {
  if (target.picture.long_term) return {2, 0, target.number};
  const int idc = w.between("modification_of_pic_nums_idc", 0, 1);
  const int difference = idc == 0 ? picNumPred - target.number : target.number - picNumPred;
  picNumPred = target.number;
  return {idc, (difference - 1) & (slice.MaxPicNum() - 1), 0};
}

const char* modification_flag(int X) {
  return X == 0 ? "ref_pic_list_modification_flag_l0" : "ref_pic_list_modification_flag_l1";
}

void plan_list_sizes(Workshop& w, const RefPicLists& initial, bool modifies, Slice& slice) {
  SliceHeader& h = slice.header;
  const auto& defaults = slice.pps->num_ref_idx_default_active_minus1;
  const auto most = [&](int X) {
    const int longest = h.field_pic_flag ? 32 : 16;
    const bool may_repeat =
        modifies && w.pins.allows(modification_flag(X), 1) && w.has("repeated-references", 50);
    return may_repeat ? longest : std::min(static_cast<int>(initial[X].size()), longest);
  };
  const int last = slice.list_count() - 1;
  const bool must_override = defaults[0] >= most(0) || defaults[last] >= most(last);
  h.num_ref_idx_active_override_flag = w.steer("num_ref_idx_active_override_flag", {must_override ? 1 : 0, 1},
                                               must_override || w.random.chance(60)) != 0;
  for (int X = 0; X <= last; ++X) {
    h.lists[X].num_ref_idx_active_minus1 = defaults[X];
    if (!h.num_ref_idx_active_override_flag) continue;
    const int present = std::min(static_cast<int>(initial[X].size()), most(X));
    const int size = w.random.chance(50)   ? present
                     : w.random.chance(20) ? w.random.pick({most(X), w.random.between(1, most(X))})
                                           : w.random.between(1, present);
    h.lists[X].num_ref_idx_active_minus1 = w.steer(
        X == 0 ? "num_ref_idx_l0_active_minus1" : "num_ref_idx_l1_active_minus1", {0, most(X) - 1}, size - 1);
  }
}

}  // namespace

std::vector<Numbered> usable_references(const References& references, const Slice& slice) {
  if (slice.sps->max_num_ref_frames == 0) return {};
  std::vector<Numbered> pictures = references.numbered(slice, Marking::short_term);
  std::erase_if(pictures, [](const Numbered& entry) { return !entry.picture.frame->exists(); });
  for (const Numbered& entry : references.numbered(slice, Marking::long_term)) pictures.push_back(entry);
  return pictures;
}

void plan_lists(Workshop& w, const Decoder& decoder, Slice& slice) {
  const References& references = decoder.references();
  std::vector<Numbered> usable = usable_references(references, slice);
  const int poc = decoder.slice_context().poc[structure_of(slice)];
  const bool modifies = w.has("list-modification", 60) || !w.pins.allows(modification_flag(0), 0) ||
                        !w.pins.allows(modification_flag(1), 0);
  plan_list_sizes(w, initial_ref_pic_lists(references, slice, poc), modifies, slice);
  // 8.2.4.2.3 advises to replace such lists. The directed stream gap-frames-in-b-lists does not.
  const bool has_gap = slice.type() == SliceType::B &&
                       std::ranges::any_of(references.frames(), [](const ReferenceFrame& entry) {
                         return !entry.frame->exists();
                       });
  for (int X = 0; X < slice.list_count(); ++X) {
    ListSyntax& list = slice.header.lists[X];
    const int size = list.num_ref_idx_active_minus1 + 1;
    const bool at_will = w.steer(modification_flag(X), modifies && w.random.chance(50));
    const int steps = has_gap ? size : at_will ? w.random.between(1, size) : 0;
    // 7.4.3.1: no entry may stay empty. Skipped macroblocks need samples in the first.
    const auto is_usable = [&] {
      const RefPicList entries = ref_pic_lists(references, slice, poc, false)[X];
      return entries.back().frame != nullptr && entries.front().frame->exists();
    };
    int picNumPred = slice.CurrPicNum();
    w.random.shuffle(usable);
    const bool repeats = w.has("repeated-references", 50);
    for (size_t i = 0; static_cast<int>(i) < steps || !is_usable(); ++i) {
      const Numbered target = repeats ? w.random.pick(usable) : usable[i % usable.size()];
      list.modifications.push_back(step_to(w, slice, target, picNumPred));
      w.note("repeated-references", repeats && i > 0);
    }
    list.ref_pic_list_modification_flag = !list.modifications.empty();
  }
}

}  // namespace bitexact::h264
