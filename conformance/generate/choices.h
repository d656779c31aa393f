// How the generator draws each syntax element. The syntax gives the legal range; a rule, set by the element's
// name, says where in it the value falls. Without a rule, any value may come, and both ends come often.
#pragma once

#include <functional>
#include <initializer_list>
#include <string_view>
#include <type_traits>
#include <unordered_map>

#include "codec/bits/element.h"
#include "conformance/generate/pins.h"

namespace bitexact {

// Both ends come often.
int64_t any_in(Random& random, const Range& range);

// Names must outlive this object, as string literals do.
class Choices final : public Chooser {
 public:
  // The pins outrank every rule but `keep`, where a conflict throws Unmet: a plan must steer its own values.
  Choices(Random& random, const Pins& pins) : random_(random), pins_(pins) {}

  // The value that the plan put in the record stays. If it is illegal, drawing throws.
  void keep(std::initializer_list<std::string_view> names);
  // The next four give way to the legal range.
  void prefer(std::string_view name, int64_t value) { within(name, value, value); }
  void within(std::string_view name, int64_t low, int64_t high);
  void chance(std::string_view name, int percent);
  // Magnitudes below 2^bits, each length as likely as the next; `wild` times in 1000, any value.
  void small(std::string_view name, int bits, int wild = 0);
  // `draw` takes the element's Name and its Range, or only the Range, or nothing.
  template <class Draw>
  void set(std::string_view name, Draw draw) {
    if constexpr (std::is_invocable_v<Draw>)
      rules_[name] = [draw](const Name&, const Range&) { return draw(); };
    else if constexpr (std::is_invocable_v<Draw, Range>)
      rules_[name] = [draw](const Name&, const Range& range) { return draw(range); };
    else
      rules_[name] = draw;
  }

  int64_t choose(const Name& name, const Range& range, int64_t planned) override;
  // The draw for an element without a rule.
  int64_t any(const Range& range) { return any_in(random_, range); }

 private:
  using Rule = std::function<int64_t(const Name&, const Range&)>;  // empty for an element that is kept

  Random& random_;
  const Pins& pins_;
  std::unordered_map<std::string_view, Rule> rules_;
};

}  // namespace bitexact
