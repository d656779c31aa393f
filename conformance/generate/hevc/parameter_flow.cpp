#include "conformance/generate/hevc/parameter_flow.h"

namespace bitexact::hevc {
namespace {

bool share_an_id(const Sps& a, const Sps& b) {
  return a.sps_seq_parameter_set_id == b.sps_seq_parameter_set_id ||
         a.sps_video_parameter_set_id == b.sps_video_parameter_set_id;
}

}  // namespace

bool ParameterFlow::has_pps(int id) const {
  return std::any_of(pps_.begin(), pps_.end(),
                     [&](auto& sent) { return sent.pps->pps_pic_parameter_set_id == id; });
}

// It may take the id of an earlier one, but one of the lowest sub-layer always stays.
void ParameterFlow::send_new_pps(const Sequence& sequence, int TemporalId) {
  Pps pps = draw_pps(recipe_, sequence.shape, sequence.plan, *sequence.sps);
  int& id = pps.pps_pic_parameter_set_id;
  if (!pps_.empty() && recipe_.random.chance(35))
    id = recipe_.random.pick(pps_).pps->pps_pic_parameter_set_id;
  if (TemporalId > 0 && id == pps_[0].pps->pps_pic_parameter_set_id) return;
  builder_.features.note("pps-replaced", has_pps(id));
  std::erase_if(pps_, [&](auto& old) { return old.pps->pps_pic_parameter_set_id == id; });
  pps_.insert(TemporalId == 0 ? pps_.begin() : pps_.end(), {std::make_shared<const Pps>(pps), TemporalId});
  builder_.pps(pps, TemporalId);
}

void ParameterFlow::begin_sequence(const Sequence& sequence) {
  pps_.clear();
  const bool announced = std::exchange(announced_, nullptr) == &sequence;
  const bool early_pps =
      !announced && recipe_.has(&sequence == sequences_.data() ? "early-pps" : "early-pps-later");
  builder_.features.note("pps-before-sps", early_pps);
  if (!announced) builder_.vps(sequence.vps);
  if (early_pps) send_new_pps(sequence, 0);
  if (!announced) builder_.sps(*sequence.sps);
  if (!early_pps) send_new_pps(sequence, 0);
}

// An SPS that comes again leaves its PPSs as they are.
void ParameterFlow::send_repeats(const Sequence& sequence, int TemporalId) {
  Random& random = recipe_.random;
  builder_.features.note("repeated-parameter-sets");
  if (TemporalId == 0 && random.chance(40)) builder_.vps(sequence.vps);
  if (TemporalId == 0 && random.chance(60)) builder_.sps(*sequence.sps);
  for (const SentPps& sent : pps_)
    if (sent.TemporalId >= TemporalId && random.chance(40)) builder_.pps(*sent.pps, sent.TemporalId);
}

void ParameterFlow::send_next_early(const Sequence& sequence) {
  if (announced_ != nullptr || &sequence == &sequences_.back()) return;
  const Sequence& next = (&sequence)[1];
  if (share_an_id(*next.sps, *sequence.sps)) return;
  builder_.features.note("waiting-sps");
  builder_.vps(next.vps);
  builder_.sps(*next.sps);
  announced_ = &next;
}

void ParameterFlow::send_spares(const Sequence& sequence) {
  SequencePlan plan = spare_plan(recipe_);
  const Shape shape =
      draw_spare_shape(recipe_, sequence.shape, plan.highest_sub_layer().max_dec_pic_buffering_minus1 + 1);
  const Sps sps = draw_sps(recipe_, shape, plan);
  if (std::any_of(sequences_.begin(), sequences_.end(), [&](auto& s) { return share_an_id(*s.sps, sps); }))
    return;
  builder_.features.note("spare-parameter-sets");
  builder_.vps(draw_vps(recipe_, plan, sps));
  builder_.sps(sps);
  const Pps pps = draw_pps(recipe_, shape, plan, sps);
  if (!has_pps(pps.pps_pic_parameter_set_id)) builder_.pps(pps);
}

ActiveParameterSets ParameterFlow::before_picture(const Sequence& sequence, int index) {
  Random& random = recipe_.random;
  const int TemporalId = sequence.plan.pictures[index].nal.TemporalId();
  if (index == 0) begin_sequence(sequence);
  if (index > 0 && recipe_.has("repeated-parameter-sets") && random.chance(60))
    send_repeats(sequence, TemporalId);
  if (TemporalId == 0 && recipe_.has("spare-parameter-sets") && (index == 0 || random.chance(40)))
    send_spares(sequence);
  for (int count = recipe_.has("many-spares") && TemporalId == 0 ? 24 : 0; count > 0; --count)
    send_spares(sequence);
  if (TemporalId == 0 && random.chance(15)) send_next_early(sequence);
  if (random.chance(40))
    send_new_pps(sequence,
                 random.chance(75) ? TemporalId : random.between(TemporalId, sequence.plan.sub_layers - 1));
  std::vector<std::shared_ptr<const Pps>> usable;
  for (const SentPps& sent : pps_)
    if (sent.TemporalId <= TemporalId) usable.push_back(sent.pps);
  return {sequence.sps, random.pick(usable)};
}

}  // namespace bitexact::hevc
