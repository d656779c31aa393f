#include <algorithm>

#include "conformance/generate/hevc/plan.h"

namespace bitexact::hevc {
namespace {

constexpr int kMostUsed = 8;  // NumPicTotalCurr (A.4.1)

// Decides each picture's reference picture set.
class ReferencePlanner {
 public:
  ReferencePlanner(Recipe& recipe, SequencePlan& plan)
      : recipe_(recipe), random_(recipe.random), plan_(plan), pictures_(plan.pictures) {}

  void run() {
    most_ = recipe_.has("full-dpb") ? random_.pick({11, kMaxDpbSize - 1, kMaxDpbSize - 1})
                                    : random_.between(1, 6);
    long_term_ahead_ = random_.chance(30);
    add_lost_pictures();
    for (int index = 0; index < std::ssize(pictures_); ++index) {
      PlannedPicture& picture = pictures_[index];
      std::erase_if(held_, [&](const PlannedReference& reference) { return !may_keep(picture, reference); });
      if (picture.nal.is_irap()) irap_ = index;
      thin_out(picture);
      if (plan_.has_long_term) mark_long_term(index);
      choose_used(index);
      picture.references = held_;
      if (recipe_.has("absent-references") && !picture.nal.is_irap() && random_.chance(40))
        add_absent(picture);
      held_.push_back({picture.poc, false, false, index});
    }
  }

 private:
  int lowest_poc() const {
    return std::min_element(pictures_.begin(), pictures_.end(),
                            [](auto& a, auto& b) { return a.poc < b.poc; })
        ->poc;
  }

  // A sequence that starts on a CRA or BLA picture may name pictures from before it, for its RASL pictures.
  void add_lost_pictures() {
    if (pictures_[0].nal.is_idr()) return;
    int poc = lowest_poc();
    for (int count = random_.between(0, 2); count > 0; --count)
      held_.push_back({poc -= random_.between(1, 3)});
  }

  // An entry that the current picture does not use may name a picture that was never sent (8.3.2).
  void add_absent(PlannedPicture& picture) {
    PlannedReference absent;
    absent.long_term = plan_.has_long_term && random_.chance(50);
    absent.poc = picture.poc +
                 (absent.long_term ? -random_.pick({40, 70'000, (1 << 24) - 1}) : random_.between(-9, 9));
    const auto same = [&](const auto& other) { return other.poc == absent.poc; };
    if (std::none_of(pictures_.begin(), pictures_.end(), same) &&
        std::none_of(pictures_[0].references.begin(), pictures_[0].references.end(), same))
      picture.references.push_back(absent);
  }

  bool may_keep(const PlannedPicture& picture, const PlannedReference& reference) const {
    if (&picture == pictures_.data()) return true;
    const bool precedes_irap = reference.decoding_order < irap_ || reference.poc < pictures_[irap_].poc;
    if (!picture.nal.is_leading() && precedes_irap) return false;
    // Dropping these for good keeps the promise that a switching point makes about later pictures.
    const int type = picture.nal.nal_unit_type;
    if (type < TSA_N || type > STSA_R) return true;
    const int TemporalId = pictures_[reference.decoding_order].nal.TemporalId();
    return type <= TSA_R ? TemporalId < picture.nal.TemporalId() : TemporalId != picture.nal.TemporalId();
  }

  bool may_use(int index, const PlannedReference& reference) const {
    const NalUnitHeader& current = pictures_[index].nal;
    if (current.is_irap()) return false;
    if (reference.decoding_order < 0) return current.is_rasl();
    const NalUnitHeader& nal = pictures_[reference.decoding_order].nal;
    if (nal.TemporalId() + nal.is_sub_layer_non_reference() > current.TemporalId()) return false;
    const auto lower = [&](const PlannedPicture& between) {
      return between.nal.TemporalId() < nal.TemporalId();
    };
    if (plan_.nested && std::any_of(&pictures_[reference.decoding_order], &pictures_[index], lower))
      return false;
    return current.is_rasl() || (reference.decoding_order >= irap_ && !nal.is_rasl());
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

  // Mostly a long-term picture lies before all that are to come, as delta_poc_msb_cycle_lt cannot reach
  // forwards.
  void mark_long_term(int index) {
    for (PlannedReference& reference : held_) {
      const bool past = std::all_of(pictures_.begin() + index, pictures_.end(),
                                    [&](auto& later) { return later.poc > reference.poc; });
      if (reference.decoding_order < 0 && !recipe_.has("awkward-starts")) continue;
      if ((past || long_term_ahead_) && random_.chance(30)) reference.long_term = true;
    }
  }

  void choose_used(int index) {
    std::vector<PlannedReference*> usable;
    for (PlannedReference& reference : held_) {
      reference.used_by_curr_pic = false;
      if (may_use(index, reference)) usable.push_back(&reference);
    }
    random_.shuffle(usable);
    int used = 0;
    for (PlannedReference* reference : usable) {
      reference->used_by_curr_pic = used == 0 || (used < kMostUsed && random_.chance(75));
      used += reference->used_by_curr_pic;
    }
  }

  Recipe& recipe_;
  Random& random_;
  SequencePlan& plan_;
  std::vector<PlannedPicture>& pictures_;
  std::vector<PlannedReference> held_;
  int irap_ = 0;
  int most_ = 1;
  bool long_term_ahead_ = false;
};

}  // namespace

void plan_references(Recipe& recipe, SequencePlan& plan) { ReferencePlanner(recipe, plan).run(); }

}  // namespace bitexact::hevc
