// The streams that have been generated for a suite, and those of them that are chosen.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "conformance/shipped/candidate.h"

namespace bitexact {

using Candidates = std::vector<Candidate*>;

// Whether a decoder of the profile must decode it. Without a profile, it is one of all.
inline bool suits(const Candidate* candidate, const ProfileTools* profile) {
  return profile == nullptr || profile->has(candidate->witness.coverage.tools);
}

class Shortlist {
 public:
  explicit Shortlist(Codec of) : codec(of), jury_(of) {}

  // Adds them to the pool, but for a directed stream that has no form in a wider profile.
  Candidates draw(const std::vector<GenerateRequest>& requests);
  // On standard error.
  void report(const std::string& stage, const Words& missed) const;

  const Codec codec;
  std::vector<std::unique_ptr<Candidate>> pool;
  Candidates chosen;

 private:
  const Jury jury_;
};

}  // namespace bitexact
