// Draws the values that a generator plans, and keeps them to the pins.
#pragma once

#include "codec/bits/diagnostics.h"
#include "conformance/generate/choices.h"
#include "conformance/generate/gates.h"
#include "conformance/generate/generate.h"

namespace bitexact {

class Steering {
 public:
  // What becomes of a planned value where the pins allow no legal one.
  enum class Conflict {
    throws_unmet,
    stands,  // the element may never be coded, and the finished stream is checked
  };

  Steering(const GenerateRequest& wishes, std::span<const Gate> gates, Conflict conflict);

  // `drawn`, or another of the `legal` values if the pins rule it out.
  int steer(std::string_view name, const Range& legal, int drawn) {
    return static_cast<int>(steered(name, legal, drawn));
  }
  bool steer(std::string_view name, bool drawn) { return steered(name, kFlag, drawn) != 0; }

  // Both ends come often.
  template <class T = int>
  T any(std::string_view name, const Range& legal) {
    return static_cast<T>(steered(name, legal, any_in(random, legal)));
  }
  int between(std::string_view name, int low, int high) {
    return steer(name, {low, high}, random.between(low, high));
  }
  bool flag(std::string_view name, int percent) { return steer(name, random.chance(percent)); }
  // Throws Unmet if the pins allow none.
  int pick(std::string_view name, std::vector<int> values);

  // For the elements that are not planned.
  Choices choices() { return {random, pins}; }

  GenerateRequest request;
  Random random;
  const Pins pins;  // the request's, and their gates
  Diagnostics diagnostics = strict_diagnostics();

 private:
  int64_t steered(std::string_view name, const Range& legal, int64_t drawn);

  Conflict conflict_;
};

}  // namespace bitexact
