// The rules that the damaged vectors break, one each.
#pragma once

#include <functional>

#include "codec/bits/variants.h"
#include "fuzz/mutator/tape.h"

namespace bitexact::fuzz {

// A change to a tape at one of its sections.
struct Change {
  std::function<bool(const Tape& tape, size_t section)> suits;
  std::function<void(Tape& tape, size_t section)> apply;
};

struct Rule {
  std::string name;
  std::string purpose;
  std::string words;  // that the error must hold: so it is this rule that the decoder has met, and no other
  Change change;
  Variants variants{};
};

std::vector<Rule> rules_for(Codec codec);

}  // namespace bitexact::fuzz
