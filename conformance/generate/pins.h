// The values that a user wants syntax elements to have, or not to have.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "codec/bits/element.h"
#include "conformance/generate/random.h"

namespace bitexact {

// What has been drawn so far leaves no way to meet the request. Another draw may.
class Unmet : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Pins {
 public:
  struct Rule {
    bool pinned = false;  // the element must occur, too
    std::vector<Range> allowed;
  };

  void pin(const std::string& name, const Range& values);
  void forbid(const std::string& name, const Range& values);

  const std::map<std::string, Rule, std::less<>>& rules() const { return rules_; }
  bool mentions(std::string_view name) const { return !rules_.empty() && rules_.contains(name); }
  bool allows(std::string_view name, int64_t value) const;
  // The parts of `values` that are allowed, in order.
  std::vector<Range> allowed_in(std::string_view name, const Range& values) const;
  bool allows_any(std::string_view name, const Range& values) const {
    return !allowed_in(name, values).empty();
  }

  // `drawn` if it is allowed, and otherwise any `legal` value that is. Throws Unmet if there is none. Without
  // a rule for the name, no random number is used.
  template <class T>
  T steer(Random& random, std::string_view name, const Range& legal, T drawn) const {
    return allows(name, drawn) ? drawn : static_cast<T>(draw_allowed(random, name, legal));
  }

 private:
  int64_t draw_allowed(Random& random, std::string_view name, const Range& legal) const;
  Rule& rule_for(const std::string& name);

  std::map<std::string, Rule, std::less<>> rules_;
};

}  // namespace bitexact
