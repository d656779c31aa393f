#include "codec/hevc/decode/dpb.h"

#include <algorithm>

#include "codec/bits/probe.h"

namespace bitexact::hevc {

using Output = probe::Event<probe::kHevc, "a picture is output",
                            "by reordering|by latency|from a full DPB|as its sequence ends">;

void Dpb::flush(bool with_output) {
  while (with_output && bump()) Output::reach(3);
  for (Entry& entry : entries_) {
    probe::Event<probe::kHevc, "a picture is discarded without output">::reach_if(entry.needed_for_output);
    entry.marking = Marking::unused;
    entry.needed_for_output = false;
  }
  remove_unneeded();
  last_output_poc_.reset();
}

std::vector<OutputPicture> Dpb::waiting() const {
  std::vector<OutputPicture> pictures;
  for (const Entry& entry : entries_)
    if (entry.needed_for_output) pictures.push_back(entry.output);
  std::ranges::sort(pictures, {}, &OutputPicture::poc);
  return pictures;
}

// Finds the picture that an RPS entry names, and gives it `marking`. Only a short-term picture answers to a
// short-term entry.
Dpb::Entry* Dpb::take_into_rps(int64_t poc, int64_t poc_mask, Marking marking, bool used_by_curr_pic) {
  Entry* found = nullptr;
  for (Entry& entry : entries_) {
    if (entry.marking == Marking::unused || entry.marking > marking || (entry.output.poc & poc_mask) != poc)
      continue;
    if (found != nullptr) invalid("7.4.7.1", "several reference pictures have the order count bits {}", poc);
    if (entry.in_rps)
      diagnostics_.lapse("8.3.2", "the reference picture set names POC {} twice", entry.output.poc);
    probe::Event<probe::kHevc, "a reference picture", "stays short-term|becomes long-term|stays long-term",
                 "kept|used", "output|waiting for output">::reach((marking == Marking::long_term) +
                                                                      (entry.marking == Marking::long_term),
                                                                  used_by_curr_pic, entry.needed_for_output);
    entry.in_rps = true;
    entry.marking = marking;
    found = &entry;
    rps_.push_back({{entry.nal, entry.output.poc, entry.output.decoding_order}, used_by_curr_pic});
  }
  probe::Event<probe::kHevc, "an RPS names a picture that is absent", "short-term|long-term">::reach_if(
      found == nullptr, marking == Marking::long_term);
  return found;
}

RefPicture Dpb::reference_to(const Entry* entry, const SliceSegment& segment, int64_t wanted_poc, int poc) {
  if (entry == nullptr) invalid("8.3.2", "the reference picture with POC {} is missing", wanted_poc);
  if (entry->picture.samples->format() != segment.sps().format())
    invalid("7.4.2.4.2", "the picture format changes within a coded video sequence");
  const int TemporalId = segment.nal.header.TemporalId();
  if (entry->nal.TemporalId() + entry->nal.is_sub_layer_non_reference() > TemporalId)
    diagnostics_.lapse("8.3.2", "POC {} is not a reference picture for sub-layer {}", entry->output.poc,
                       TemporalId);
  const int64_t distance = entry->marking == Marking::long_term ? 0 : int64_t{poc} - entry->output.poc;
  if (!signed_range(16).contains(distance))
    invalid("8.3.1", "a short-term reference picture is {} away in order count", distance);
  probe::Event<probe::kHevc, "a picture refers to", "a short-term|a long-term", "earlier|later">::reach(
      entry->marking == Marking::long_term, entry->output.poc > poc);
  const auto id = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& e) { return &e == entry; });
  return {&entry->picture, static_cast<int16_t>(distance),
          static_cast<int8_t>(std::distance(entries_.begin(), id)), entry->output.poc > poc};
}

void Dpb::apply_long_term(const SliceSegment& segment, int poc) {
  const PictureHeader& header = segment.header.slice.picture;
  const int64_t MaxPicOrderCntLsb = segment.sps().MaxPicOrderCntLsb();
  int64_t DeltaPocMsbCycleLt = 0;
  for (int i = 0; const LongTermEntry& e : header.long_term) {
    if (i++ == header.num_long_term_sps) DeltaPocMsbCycleLt = 0;
    DeltaPocMsbCycleLt += e.delta_poc_msb_cycle_lt;
    int64_t pocLt = e.poc_lsb_lt;
    if (e.delta_poc_msb_present_flag)
      pocLt += (poc & -MaxPicOrderCntLsb) - DeltaPocMsbCycleLt * MaxPicOrderCntLsb;
    const Entry* entry = take_into_rps(pocLt, e.delta_poc_msb_present_flag ? -1 : MaxPicOrderCntLsb - 1,
                                       Marking::long_term, e.used_by_curr_pic_lt_flag);
    if (e.used_by_curr_pic_lt_flag) references_.long_term.push_back(reference_to(entry, segment, pocLt, poc));
  }
}

// 8.3.2. The pictures of 8.3.3 are not generated: only skipped RASL pictures would refer to them.
void Dpb::apply_rps(const SliceSegment& segment, int poc) {
  references_ = {};
  rps_.clear();
  for (Entry& entry : entries_) entry.in_rps = false;
  apply_long_term(segment, poc);
  for (const ShortTermEntry& e : segment.header.slice.picture.short_term.entries) {
    const int64_t wanted = int64_t{poc} + e.delta_poc;
    const Entry* entry = take_into_rps(wanted, -1, Marking::short_term, e.used_by_curr_pic);
    if (e.used_by_curr_pic)
      (e.delta_poc < 0 ? references_.before : references_.after)
          .push_back(reference_to(entry, segment, wanted, poc));
  }
  for (Entry& entry : entries_)
    if (!entry.in_rps) entry.marking = Marking::unused;
}

void Dpb::remove_unneeded() {
  for (auto entry = entries_.begin(); entry != entries_.end();) {
    const auto current = entry++;
    if (current->marking != Marking::unused || current->needed_for_output) continue;
    current->picture.samples.reset();
    current->output.picture.reset();
    spare_.splice(spare_.end(), entries_, current);
  }
}

bool Dpb::output_is_due(const Sps& sps) const {
  const SubLayerOrdering::Layer& limits = sps.highest_sub_layer();
  const int64_t SpsMaxLatencyPictures =
      int64_t{limits.max_num_reorder_pics} + limits.max_latency_increase_plus1 - 1;
  int waiting = 0;
  bool late = false;
  for (const Entry& entry : entries_) {
    if (!entry.needed_for_output) continue;
    late = late || (limits.max_latency_increase_plus1 != 0 && entry.PicLatencyCount >= SpsMaxLatencyPictures);
    ++waiting;
  }
  const bool too_many = waiting > limits.max_num_reorder_pics;
  Output::reach_if(too_many || late, !too_many);
  return too_many || late;
}

// C.5.2.4. False if no picture waits for output.
bool Dpb::bump() {
  Entry* first = nullptr;
  for (Entry& entry : entries_)
    if (entry.needed_for_output && (first == nullptr || entry.output.poc < first->output.poc)) first = &entry;
  if (first == nullptr) return false;
  if (last_output_poc_ && first->output.poc < *last_output_poc_)
    diagnostics_.lapse("C.4", "POC {} is output after POC {}: the SPS allows too little reordering",
                       first->output.poc, *last_output_poc_);
  last_output_poc_ = first->output.poc;
  first->needed_for_output = false;
  sink_(first->output);
  remove_unneeded();
  return true;
}

DecodedPicture& Dpb::begin_picture(const SliceSegment& segment, OutputPicture output) {
  const Sps& sps = segment.sps();
  for (const Entry& entry : entries_)
    if (entry.output.poc == output.poc)
      diagnostics_.lapse("8.3.1", "two pictures of a sequence have POC {}", output.poc);
  apply_rps(segment, output.poc);
  if (segment.nal.header.TemporalId() == 0 && !segment.header.slice.picture.slice_temporal_mvp_enabled_flag)
    for (Entry& entry : entries_) entry.picture.motion_is_void = true;
  remove_unneeded();
  const auto full = [&] {
    return std::ssize(entries_) > sps.highest_sub_layer().max_dec_pic_buffering_minus1;
  };
  while (output_is_due(sps)) bump();
  while (full() && bump()) Output::reach(2);
  if (full()) diagnostics_.lapse("C.4", "the reference pictures leave no room in the DPB");

  probe::Event<probe::kHevc, "the DPB holds", "pictures 1..16">::reach(entries_.size() + 1);
  check_room_for(std::ssize(entries_) + 1, sps.format(), diagnostics_.limits);
  if (spare_.empty()) spare_.emplace_back();
  entries_.splice(entries_.end(), spare_, spare_.begin());
  Entry& entry = entries_.back();
  entry.picture.samples = pool_.take(sps.format());
  entry.picture.motion.resize(sps.pic_width_in_luma_samples, sps.pic_height_in_luma_samples);
  entry.picture.motion_is_void = false;
  for (const auto* list : {&references_.before, &references_.after, &references_.long_term})
    for (const RefPicture& reference : *list)
      entry.picture.distances[static_cast<uint8_t>(reference.id)] = reference.distance;
  output.picture = entry.picture.samples;
  entry.output = std::move(output);
  entry.nal = segment.nal.header;
  entry.marking = Marking::short_term;
  entry.PicLatencyCount = 0;
  return entry.picture;
}

void Dpb::end_picture(const Sps& sps, bool PicOutputFlag) {
  Entry& current = entries_.back();
  for (Entry& entry : entries_)
    entry.PicLatencyCount +=
        PicOutputFlag && entry.needed_for_output && entry.output.poc > current.output.poc;
  current.needed_for_output = PicOutputFlag;
  while (output_is_due(sps)) bump();
}

}  // namespace bitexact::hevc
