// The features that may explain a run's failures.
#pragma once

#include "conformance/report/features.h"

namespace bitexact {

// What the failing vectors of one decoder and standard share, and the passing ones lack.
struct Suspect {
  // "hevc with sao and pcm: 9 of 9 vectors fail, and 2 of the other 40"
  std::string words() const;

  std::string decoder;
  std::string codec;
  std::vector<std::string> features;  // a vector counts if it has them all
  Tally with;
  Tally without;
  bool may_be_chance = false;
};

// For each decoder and standard the strongest comes first, and each further one explains other failures.
std::vector<Suspect> find_suspects(const RunReport& report);

}  // namespace bitexact
