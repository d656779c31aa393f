#include "codec/h264/decode/ref_pic_lists.h"

#include <algorithm>

namespace bitexact::h264 {
namespace {

using Frames = std::vector<const ReferenceFrame*>;

// 8.2.4.2.1 to 8.2.4.2.4: the frames that have a marking, in the order of list X.
Frames ordered_frames(const References& references, const Slice& slice, int poc, int X, Marking kind) {
  const bool by_poc = slice.type() == SliceType::B && kind == Marking::short_term;
  Frames frames;
  for (const ReferenceFrame& entry : references.frames()) {
    if (by_poc && slice.sps->pic_order_cnt_type == 0 && !entry.frame->exists()) continue;
    if (slice.header.field_pic_flag ? entry.has_field(kind) : entry.is(kFrame, kind))
      frames.push_back(&entry);
  }
  std::ranges::sort(frames, {}, [&](const ReferenceFrame* entry) -> std::pair<bool, int64_t> {
    if (!by_poc) return {false, entry->frame_number(slice, kind) * (kind == Marking::long_term ? 1 : -1)};
    const int64_t distance = int64_t{entry->frame->PicOrderCnt(kFrame)} - poc;
    return {(distance > 0) == (X == 0), std::abs(distance)};
  });
  return frames;
}

// 8.2.4.2.5
void append_fields(RefPicList& list, const Frames& frames, Structure first, Marking kind) {
  std::array<RefPicList, 2> fields;
  for (const ReferenceFrame* entry : frames)
    for (const Structure parity : {first, opposite(first)})
      if (entry->is(parity, kind))
        fields[parity != first].push_back({entry->frame.get(), parity, kind == Marking::long_term});
  for (size_t i = 0; i < frames.size(); ++i)
    for (const RefPicList& of_parity : fields)
      if (i < of_parity.size()) list.push_back(of_parity[i]);
}

// 8.2.4.3
void modify(RefPicList& list, const ListSyntax& syntax, const References& references, const Slice& slice,
            bool partial) {
  const size_t size = list.size();
  int picNumPred = slice.CurrPicNum();
  int refIdx = 0;
  for (const ListModification& step : syntax.modifications) {
    const bool long_term = step.modification_of_pic_nums_idc == 2;
    int number = step.long_term_pic_num;
    if (!long_term) {
      const int difference =
          (step.abs_diff_pic_num_minus1 + 1) * (step.modification_of_pic_nums_idc == 0 ? -1 : 1);
      picNumPred = (picNumPred + difference + slice.MaxPicNum()) % slice.MaxPicNum();
      number = picNumPred > slice.CurrPicNum() ? picNumPred - slice.MaxPicNum() : picNumPred;
    }
    const RefPicture picture =
        references.find(slice, long_term ? Marking::long_term : Marking::short_term, number);
    if (picture.frame == nullptr && !partial)
      invalid("8.2.4.3", "the list modification needs the picture with {} {}, which is no reference picture",
              long_term ? "LongTermPicNum" : "PicNum", number);
    list.insert(list.begin() + refIdx++, picture);
    list.erase(std::remove(list.begin() + refIdx, list.end(), picture), list.end());
    list.resize(size);
  }
}

}  // namespace

RefPicLists initial_ref_pic_lists(const References& references, const Slice& slice, int poc) {
  RefPicLists lists;
  for (int X = 0; X < slice.list_count(); ++X) {
    for (const Marking kind : {Marking::short_term, Marking::long_term}) {
      const Frames frames = ordered_frames(references, slice, poc, X, kind);
      if (slice.header.field_pic_flag)
        append_fields(lists[X], frames, structure_of(slice), kind);
      else
        for (const ReferenceFrame* entry : frames)
          lists[X].push_back({entry->frame.get(), kFrame, kind == Marking::long_term});
    }
  }
  if (lists[1].size() > 1 && lists[1] == lists[0]) std::swap(lists[1][0], lists[1][1]);
  return lists;
}

RefPicLists ref_pic_lists(const References& references, const Slice& slice, int poc, bool partial) {
  RefPicLists lists = initial_ref_pic_lists(references, slice, poc);
  for (int X = 0; X < slice.list_count(); ++X) {
    lists[X].resize(slice.header.lists[X].num_ref_idx_active_minus1 + 1);
    modify(lists[X], slice.header.lists[X], references, slice, partial);
  }
  return lists;
}

}  // namespace bitexact::h264
