#include "codec/encode/motion_search.h"

#include <cstdlib>

namespace bitexact {
namespace {

// The first four make a diamond.
constexpr std::array<Vector, 8> kAround = {
    {{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}}};

Vector times(Vector direction, int length) { return {direction.x * length, direction.y * length}; }
Vector nearest_full_sample(Vector mv) { return {(mv.x + 2) & ~3, (mv.y + 2) & ~3}; }

// The search in one reference picture.
class VectorSearch {
 public:
  VectorSearch(const Judge& judge, const MotionModel& model, int X, int refIdx)
      : judge_(judge),
        model_(model),
        reference_(*model.reference(X, refIdx)),
        predictors_(model.predictors(X, refIdx)),
        X_(X),
        refIdx_(refIdx) {}

  Vector best() const { return best_.best(); }
  Cost cost() const { return best_.cost(); }
  Cost side_cost(Vector mv) const {
    return judge_.rough_cost(
        refIdx_ + std::min(difference_bits(mv - predictors_[0]), difference_bits(mv - predictors_[1])));
  }

  void search_full_samples(Vector hint) {
    for (const Vector start : {predictors_[0], predictors_[1], hint, Vector{}})
      try_full_sample(nearest_full_sample(start));
    // Small blocks match too much by chance for a wide look to pay.
    if (model_.block.width >= 16 && model_.block.height >= 16) {
      const Vector centre = best();
      for (int radius = 2; radius <= 32 && (radius <= 8 || best() != centre); radius *= 2)
        for (const Vector direction : kAround) try_full_sample(centre + times(direction, 4 * radius));
    }
    descend(4, kAround.size(), 16, [&](Vector mv) { try_full_sample(mv); });
  }

  void search_fractions() {
    const Vector start = best();
    restart();
    const auto attempt = [&](Vector mv) { try_prediction({}, mv); };
    for (const Vector mv : {start, predictors_[0], predictors_[1]}) attempt(mv);
    descend(2, 4, 1, attempt);
    descend(1, 4, 3, attempt);
  }

  // Goes on with the prediction averaged with `other`, which is from the other list.
  void search_beside(const BlockMotion& other, int rounds) {
    const Vector start = best();
    restart();
    const auto attempt = [&](Vector mv) { try_prediction(other, mv); };
    attempt(start);
    descend(1, 4, rounds, attempt);
  }

  BlockMotion added_to(BlockMotion motion, Vector mv) const {
    motion.ref_idx[X_] = refIdx_;
    motion.mv[X_] = mv;
    return motion;
  }

 private:
  void restart() {
    best_ = {};
    tried_count_ = 0;
  }

  // Whether the vector is legal and new. Only the latest tries are remembered.
  bool admits(Vector mv) {
    if (std::max(std::abs(mv.x), std::abs(mv.y)) >= 4 * model_.reach) return false;
    const auto known = std::span(tried_).first(std::min(tried_count_, tried_.size()));
    if (std::find(known.begin(), known.end(), mv) != known.end()) return false;
    tried_[tried_count_++ % tried_.size()] = mv;
    return true;
  }

  void try_full_sample(Vector mv) {
    if (!admits(mv)) return;
    const Cost error = absolute_error(judge_.source(), reference_, 0, model_.block, mv.x / 4, mv.y / 4);
    best_.offer(mv, (error << kCostShift) + side_cost(mv));
  }

  void try_prediction(const BlockMotion& other, Vector mv) {
    if (!admits(mv)) return;
    model_.predict(added_to(other, mv));
    best_.offer(mv, judge_.rough_distortion(0, model_.block) + side_cost(mv));
  }

  // Moves to the best of the first `directions` neighbours, until none is better.
  template <class Attempt>
  void descend(int step, size_t directions, int rounds, Attempt attempt) {
    for (; rounds > 0; --rounds) {
      const Vector centre = best();
      for (const Vector direction : std::span(kAround).first(directions))
        attempt(centre + times(direction, step));
      if (best() == centre) return;
    }
  }

  const Judge& judge_;
  const MotionModel& model_;
  const Picture& reference_;
  std::array<Vector, 2> predictors_;
  int X_;
  int refIdx_;
  Shortlist<Vector> best_;
  std::array<Vector, 16> tried_;
  size_t tried_count_ = 0;
};

// A farther picture gets a search of fractions only if its full samples promise something.
std::optional<VectorSearch> search_list(const Judge& judge, const MotionModel& model, int X,
                                        MotionHints& hints) {
  std::optional<VectorSearch> best;
  Cost full_sample_cost = kUnaffordable;
  for (int refIdx = 0; model.reference(X, refIdx) != nullptr; ++refIdx) {
    VectorSearch search(judge, model, X, refIdx);
    search.search_full_samples(hints[X][refIdx]);
    hints[X][refIdx] = search.best();
    if (search.cost() > full_sample_cost + full_sample_cost / 8) continue;
    full_sample_cost = search.cost();
    search.search_fractions();
    if (!best || search.cost() < best->cost()) best.emplace(search);
  }
  return best;
}

}  // namespace

int difference_bits(Vector difference) {
  const auto bits = [](int value) { return 2 * floor_log2(2 * std::abs(value) + 1) + 1; };
  return bits(difference.x) + bits(difference.y);
}

Shortlist<BlockMotion> search_motion(const Judge& judge, const MotionModel& model, MotionHints& hints) {
  Shortlist<BlockMotion> result;
  std::array lists{search_list(judge, model, 0, hints), search_list(judge, model, 1, hints)};
  for (const std::optional<VectorSearch>& list : lists)
    if (list) result.offer(list->added_to({}, list->best()), list->cost());
  if (!lists[1] || !model.may_use_both_lists) return result;

  // The better vector stays, and the other one adapts to it.
  const int better = lists[1]->cost() < lists[0]->cost();
  const VectorSearch& fixed = *lists[better];
  VectorSearch& second = *lists[1 - better];
  const BlockMotion first = fixed.added_to({}, fixed.best());
  second.search_beside(first, model.block.width * model.block.height >= 256 ? 2 : 0);
  result.offer(second.added_to(first, second.best()), second.cost() + fixed.side_cost(fixed.best()));
  return result;
}

}  // namespace bitexact
