// Lets RapidCheck draw syntax elements, so that a failing record shrinks element by element.
#pragma once

#include <rapidcheck.h>

#include <functional>
#include <map>
#include <string_view>

#include "codec/bits/element.h"
#include "codec/bits/error.h"
#include "testing/catch.h"

namespace bitexact {

// RapidCheck's own adapter is for Catch2 2 alone in some packages, and absent from others.
template <class Property>
void check_property(const std::string& description, const Property& property) {
  CHECK(rc::check(description, property));
}

// Any value of the range, whatever the test's size. Both ends and the values nearest 0 come often.
inline rc::Gen<int64_t> with_extremes(const Range& range) {
  const auto between = [&](int64_t low, int64_t high) {
    return rc::gen::resize(rc::kNominalSize, rc::gen::inRange(std::clamp(low, range.min, range.max),
                                                              std::clamp(high, range.min, range.max) + 1));
  };
  if (range.max - range.min < 4) return between(range.min, range.max);
  return rc::gen::weightedOneOf<int64_t>(
      {{3, between(-2, 2)}, {3, between(range.min, range.max)}, {2, rc::gen::element(range.min, range.max)}});
}

inline int pick(int low, int high) { return static_cast<int>(*with_extremes({low, high})); }

class RapidChooser final : public Chooser {
 public:
  using Rule = std::function<int64_t(const Range& range, int64_t planned)>;

  // For an element that is bound by more than its range.
  void set(std::string_view name, Rule rule) { rules_[name] = std::move(rule); }
  void keep(std::string_view name) {
    set(name, [](const Range&, int64_t planned) { return planned; });
  }
  void at_most(std::string_view name, int64_t most) {
    set(name, [most](const Range& range, int64_t) {
      return *with_extremes({range.min, std::clamp(most, range.min, range.max)});
    });
  }

  int64_t choose(const Name& name, const Range& range, int64_t planned) override {
    if (range.min > range.max) return range.min;  // no value is legal, so the drawer refuses this one
    if (const auto rule = rules_.find(name.text); rule != rules_.end()) return rule->second(range, planned);
    return range.min == range.max ? range.min : *with_extremes(range);
  }

 private:
  std::map<std::string_view, Rule> rules_;
};

// Runs `draw`, and discards the case if what it drew breaks a rule that no single range holds.
template <class Draw>
void draw_or_discard(Draw draw) {
  try {
    draw();
  } catch (const Error& error) {
    RC_DISCARD(error.what());
  }
}

}  // namespace bitexact
