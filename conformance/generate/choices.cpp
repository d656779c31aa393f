#include "conformance/generate/choices.h"

#include <algorithm>

namespace bitexact {
namespace {

int64_t nearest_in(const Range& range, int64_t value) {
  return std::max(range.min, std::min(range.max, value));
}

}  // namespace

int64_t any_in(Random& random, const Range& range) {
  if (range.min >= range.max) return range.min;
  if (range.max - range.min > 7 && random.chance(20)) return random.chance(50) ? range.min : range.max;
  return random.between(range.min, range.max);
}

void Choices::keep(std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) rules_[name] = nullptr;
}

void Choices::within(std::string_view name, int64_t low, int64_t high) {
  set(name, [this, low, high](const Range& range) {
    return any({nearest_in(range, low), nearest_in(range, high)});
  });
}

void Choices::chance(std::string_view name, int percent) {
  set(name, [this, percent](const Range& range) { return nearest_in(range, random_.chance(percent)); });
}

void Choices::small(std::string_view name, int bits, int wild) {
  set(name, [this, bits, wild](const Range& range) {
    if (random_.between(0, 999) < wild) return any(range);
    const int64_t most = (int64_t{1} << random_.between(0, bits)) - 1;
    return random_.between(nearest_in(range, -most), nearest_in(range, most));
  });
}

int64_t Choices::choose(const Name& name, const Range& range, int64_t planned) {
  const auto entry = rules_.find(name.text);
  const bool has_rule = entry != rules_.end();
  const bool kept = has_rule && !entry->second;
  const int64_t drawn = kept ? planned : has_rule ? entry->second(name, range) : any(range);
  if (pins_.rules().empty()) return drawn;
  return pins_.steer(random_, name.text, kept ? exactly(planned) : range, drawn);
}

}  // namespace bitexact
