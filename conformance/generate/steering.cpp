#include "conformance/generate/steering.h"

namespace bitexact {

Steering::Steering(const GenerateRequest& wishes, std::span<const Gate> gates, Conflict conflict)
    : request(wishes), random(wishes.seed), pins(with_gates(wishes.pins, gates)), conflict_(conflict) {}

int64_t Steering::steered(std::string_view name, const Range& legal, int64_t drawn) {
  if (pins.allows(name, drawn) || (conflict_ == Conflict::stands && !pins.allows_any(name, legal)))
    return drawn;
  return pins.steer(random, name, legal, drawn);
}

int Steering::pick(std::string_view name, std::vector<int> values) {
  std::erase_if(values, [&](int value) { return !pins.allows(name, value); });
  if (values.empty()) throw Unmet(fmt::format("{} has no value that fits", name));
  return random.pick(values);
}

}  // namespace bitexact
