#include "conformance/generate/hevc/plan.h"

#include <algorithm>
#include <set>

namespace bitexact::hevc {
namespace {

constexpr int kMostReferences = 6;

// Decides the type, order count and sub-layer of each picture.
class OrderPlanner {
 public:
  OrderPlanner(Random& random, SequencePlan& plan) : random_(random), plan_(plan) {}

  void run(int count, bool intra_only) {
    widest_step_ = random_.pick({1, 1, 2, 5, 40});
    const int largest_group = random_.pick({1, 2, 4, 4, 6});
    hidden_percent_ = random_.chance(20) ? 25 : 0;
    const int first = random_.pick<int>(
        {IDR_W_RADL, IDR_W_RADL, IDR_N_LP, CRA_NUT, CRA_NUT, BLA_W_LP, BLA_W_RADL, BLA_N_LP});
    const auto left = [&] { return count - static_cast<int>(plan_.pictures.size()); };
    add_irap(first, intra_only ? 0 : left() - 2);
    while (left() > 0) {
      if (intra_only || (!plan_.pictures.back().nal.is_irap() && !plan_.pictures.back().nal.is_leading() &&
                         random_.chance(15)))
        add_irap(CRA_NUT, intra_only ? 0 : left() - 1);
      else
        add_trailing(random_.between(1, std::min(largest_group, left())));
    }
    // An IDR picture has the order count 0. Another first picture has its own, with room below for lost
    // pictures.
    const int shift = plan_.pictures[0].nal.is_idr() ? -plan_.pictures[0].poc : random_.between(6, 12);
    for (PlannedPicture& picture : plan_.pictures) picture.poc += shift;
  }

 private:
  int next_poc() { return last_poc_ += random_.between(1, widest_step_); }

  PlannedPicture picture(int type, int TemporalId) {
    const int poc = next_poc();
    return {{type, 0, TemporalId + 1}, poc, plan_.pictures.empty() || !random_.chance(hidden_percent_), {}};
  }

  // `reference_type` is one of the _R types, each of which follows its _N twin.
  PlannedPicture picture_of_kind(int reference_type, int TemporalId) {
    return picture(reference_type - random_.chance(20), TemporalId);
  }

  void add_in_any_order(std::vector<PlannedPicture>& group) {
    random_.shuffle(group);
    plan_.pictures.insert(plan_.pictures.end(), group.begin(), group.end());
  }

  void add_irap(int type, int room) {
    const bool may_lead = type != IDR_N_LP && type != BLA_N_LP;
    const int leading = may_lead && room > 0 ? random_.between(0, std::min(room, 3)) : 0;
    const int rasl = type == CRA_NUT || type == BLA_W_LP ? random_.between(0, leading) : 0;
    std::vector<PlannedPicture> group;
    for (int i = 0; i < leading; ++i) {
      const int TemporalId = random_.between(0, plan_.sub_layers - 1);
      group.push_back(picture_of_kind(i < rasl ? RASL_R : RADL_R, TemporalId));
    }
    plan_.pictures.push_back(picture(type, 0));
    add_in_any_order(group);
  }

  void add_trailing(int count) {
    std::vector<PlannedPicture> group;
    for (int i = 0; i < count; ++i) {
      const int TemporalId = random_.between(0, plan_.sub_layers - 1);
      const int type = TemporalId > 0 ? random_.pick<int>({TRAIL_R, TRAIL_R, TSA_R, STSA_R}) : TRAIL_R;
      group.push_back(picture_of_kind(type, TemporalId));
    }
    add_in_any_order(group);
  }

  Random& random_;
  SequencePlan& plan_;
  int last_poc_ = 0;
  int widest_step_ = 1;
  int hidden_percent_ = 0;
};

// Decides each picture's reference picture set.
class ReferencePlanner {
 public:
  ReferencePlanner(Random& random, SequencePlan& plan)
      : random_(random), plan_(plan), pictures_(plan.pictures) {}

  void run() {
    most_ = random_.between(1, kMostReferences);
    add_lost_pictures();
    for (int index = 0; index < std::ssize(pictures_); ++index) {
      PlannedPicture& picture = pictures_[index];
      std::erase_if(held_, [&](const PlannedReference& reference) { return !may_keep(picture, reference); });
      if (picture.nal.is_irap()) irap_ = index;
      thin_out(picture);
      mark_long_term(index);
      choose_used(picture);
      picture.references = held_;
      held_.push_back({picture.poc, false, false, index});
    }
  }

 private:
  // A sequence that starts on a CRA or BLA picture may name pictures from before it, for its RASL pictures.
  void add_lost_pictures() {
    if (pictures_[0].nal.is_idr()) return;
    int poc = std::min_element(pictures_.begin(), pictures_.end(), [](auto& a, auto& b) {
                return a.poc < b.poc;
              })->poc;
    for (int count = random_.between(0, 2); count > 0; --count)
      held_.push_back({poc -= random_.between(1, 3)});
  }

  bool precedes_irap(const PlannedReference& reference) const {
    return reference.decoding_order < irap_ || reference.poc < pictures_[irap_].poc;
  }

  bool may_keep(const PlannedPicture& picture, const PlannedReference& reference) const {
    if (&picture == pictures_.data()) return true;
    if (!picture.nal.is_leading() && precedes_irap(reference)) return false;
    // Dropping these for good keeps the promise that a switching point makes about later pictures.
    const int type = picture.nal.nal_unit_type;
    if (type < TSA_N || type > STSA_R) return true;
    const int TemporalId = pictures_[reference.decoding_order].nal.TemporalId();
    return type <= TSA_R ? TemporalId < picture.nal.TemporalId() : TemporalId != picture.nal.TemporalId();
  }

  bool may_use(const PlannedPicture& picture, const PlannedReference& reference) const {
    if (picture.nal.is_irap()) return false;
    if (reference.decoding_order < 0) return picture.nal.is_rasl();
    const NalUnitHeader& nal = pictures_[reference.decoding_order].nal;
    if (nal.TemporalId() + nal.is_sub_layer_non_reference() > picture.nal.TemporalId()) return false;
    return picture.nal.is_rasl() || (reference.decoding_order >= irap_ && !nal.is_rasl());
  }

  // One picture that every later one may use always stays: the last such in the lowest sub-layer.
  void thin_out(const PlannedPicture& picture) {
    int anchor = -1;
    for (const PlannedReference& reference : held_)
      if (reference.decoding_order >= 0 && pictures_[reference.decoding_order].nal.anchors_poc())
        anchor = reference.decoding_order;
    const int wanted = std::max(1, most_ - random_.chance(picture.nal.is_irap() ? 50 : 20));
    while (std::ssize(held_) > wanted) {
      const auto victim = held_.begin() + random_.between(0, static_cast<int>(held_.size()) - 1);
      if (anchor < 0 || victim->decoding_order != anchor) held_.erase(victim);
    }
  }

  // delta_poc_msb_cycle_lt cannot reach forwards, so a long-term picture lies before all that are to come.
  void mark_long_term(int index) {
    for (PlannedReference& reference : held_) {
      const bool past = std::all_of(pictures_.begin() + index, pictures_.end(),
                                    [&](auto& later) { return later.poc > reference.poc; });
      if (plan_.has_long_term && past && random_.chance(35)) reference.long_term = true;
    }
  }

  void choose_used(const PlannedPicture& picture) {
    PlannedReference* usable = nullptr;
    bool any = false;
    for (PlannedReference& reference : held_) {
      if (may_use(picture, reference)) usable = &reference;
      reference.used_by_curr_pic = usable == &reference && random_.chance(80);
      any = any || reference.used_by_curr_pic;
    }
    if (!any && usable != nullptr) usable->used_by_curr_pic = true;
  }

  Random& random_;
  SequencePlan& plan_;
  std::vector<PlannedPicture>& pictures_;
  std::vector<PlannedReference> held_;
  int irap_ = 0;
  int most_ = 1;
};

// 7.4.3.2.1: how far decoding order and output order part. Pictures that are not output count too, to be
// safe.
void measure_reordering(SequencePlan& plan) {
  int latency = 0;
  for (auto picture = plan.pictures.begin(); picture != plan.pictures.end(); ++picture) {
    const auto early =
        std::count_if(plan.pictures.begin(), picture, [&](auto& other) { return other.poc > picture->poc; });
    const auto late =
        std::count_if(picture, plan.pictures.end(), [&](auto& other) { return other.poc < picture->poc; });
    plan.ordering.max_num_reorder_pics =
        std::max(plan.ordering.max_num_reorder_pics, static_cast<int>(early));
    latency = std::max(latency, static_cast<int>(late));
  }
  plan.ordering.max_latency_increase_plus1 = 1 + std::max(0, latency - plan.ordering.max_num_reorder_pics);
}

// C.4 and C.5.2: how many pictures the DPB holds, and how far apart their order counts lie.
void measure_buffer(SequencePlan& plan) {
  std::set<int> waiting;
  int prevTid0Poc = plan.pictures[0].poc;
  plan.log2_max_pic_order_cnt_lsb = std::max(4, ceil_log2(prevTid0Poc + 1));  // it has no other bits
  for (const PlannedPicture& picture : plan.pictures) {
    std::set<int> stored = waiting;
    std::set<int> near = waiting;
    near.insert({picture.poc, prevTid0Poc});
    for (const PlannedReference& reference : picture.references) {
      stored.insert(reference.poc);
      if (!reference.long_term) near.insert(reference.poc);
    }
    int& size_minus1 = plan.ordering.max_dec_pic_buffering_minus1;
    size_minus1 =
        std::max({size_minus1, static_cast<int>(stored.size()), plan.ordering.max_num_reorder_pics});
    const int spread = *near.rbegin() - *near.begin();
    plan.log2_max_pic_order_cnt_lsb = std::max(plan.log2_max_pic_order_cnt_lsb, ceil_log2(spread + 1) + 1);

    if (picture.nal.anchors_poc()) prevTid0Poc = picture.poc;
    const bool skipped = picture.nal.is_rasl() && picture.poc < plan.pictures[0].poc;
    if (picture.pic_output_flag && !skipped) waiting.insert(picture.poc);
    if (std::ssize(waiting) > plan.ordering.max_num_reorder_pics) waiting.erase(waiting.begin());
  }
}

}  // namespace

SequencePlan plan_sequence(Random& random, int pictures, bool intra_only) {
  SequencePlan plan;
  if (!intra_only) {
    plan.sub_layers = random.pick({1, 1, 1, 2, 3, 4});
    plan.has_long_term = random.chance(35);
  }
  OrderPlanner(random, plan).run(pictures, intra_only);
  if (!intra_only) ReferencePlanner(random, plan).run();
  measure_reordering(plan);
  measure_buffer(plan);
  return plan;
}

}  // namespace bitexact::hevc
