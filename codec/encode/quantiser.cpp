#include "codec/encode/quantiser.h"

#include <cstdlib>

namespace bitexact {
namespace {

std::span<const int32_t> up_to_last(std::span<const int32_t> levels) {
  size_t end = levels.size();
  while (end > 0 && levels[end - 1] == 0) --end;
  return levels.first(end);
}

// The other magnitude that may be worth its price, or the same one if there is no doubt.
int rival(int exact, int magnitude, bool is_last) {
  const int excess = exact - magnitude * kStep;
  if (excess > kStep / 2) return magnitude + 1;
  if (magnitude == 1 && excess < (is_last ? kStep / 2 : 0)) return 0;
  return magnitude > 1 && excess < -kStep / 4 ? magnitude - 1 : magnitude;
}

}  // namespace

Quantiser::Choice Quantiser::choose(std::span<const int32_t> exact, std::span<int32_t> levels,
                                    const Price& price) const {
  const int rounding = intra_ ? kStep * 3 / 8 : kStep / 4;
  int64_t energy = 0;
  int any = 0;
  for (size_t i = 0; i < exact.size(); ++i) {
    const uint32_t size = std::abs(exact[i]);
    const int magnitude = static_cast<int>(size + rounding) >> kStepShift;
    levels[i] = exact[i] < 0 ? -magnitude : magnitude;
    energy += static_cast<int64_t>(uint64_t{size} * size);
    any |= magnitude;
  }
  const auto choice = [uncoded = distortion(energy)](Cost cost, size_t end) {
    return Choice{cost, uncoded - cost, end};
  };
  const Choice empty = choice(distortion(energy) + judge_.cost(price({})), 0);
  if (any == 0) return empty;

  std::span<const int32_t> coded = up_to_last(levels.first(exact.size()));
  Rate rate = price(coded);
  if (judge_.lossless()) return choice(judge_.cost(rate), coded.size());
  if (effort_ == Effort::thorough) {
    refine(exact, levels.first(coded.size()), price, rate);
    coded = up_to_last(coded);
  }
  for (size_t i = 0; i < coded.size(); ++i)
    energy += squared_miss(exact[i], levels[i]) - squared_miss(exact[i], 0);
  const Cost cost = distortion(energy) + judge_.cost(rate);
  if (cost < empty.cost) return choice(cost, coded.size());
  std::fill_n(levels.begin(), coded.size(), 0);
  return empty;
}

// Tries each doubtful level's rival, from the last one back. Each try prices the whole block, which keeps
// this blind to the syntax, so their number is bounded.
void Quantiser::refine(std::span<const int32_t> exact, std::span<int32_t> levels, const Price& price,
                       Rate& rate) const {
  constexpr int kMostTries = 32;
  int tries = 0;
  for (size_t i = levels.size(); i-- > 0 && tries < kMostTries;) {
    if (levels.back() == 0) levels = levels.first(i + 1);
    const int level = levels[i];
    const int other = sign(exact[i]) * rival(std::abs(exact[i]), std::abs(level), i + 1 == levels.size());
    if (other == level) continue;
    ++tries;
    levels[i] = other;
    const Rate other_rate = price(up_to_last(levels));
    if (distortion_change(exact[i], level, other) + judge_.cost(other_rate - rate) < 0)
      rate = other_rate;
    else
      levels[i] = level;
  }
}

}  // namespace bitexact
