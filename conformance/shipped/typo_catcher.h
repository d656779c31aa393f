// Adds to the chosen streams those that catch further typos, or that catch one and have a better standing.
#pragma once

#include <set>

#include "conformance/shipped/shortlist.h"

namespace bitexact {

class TypoCatcher {
 public:
  explicit TypoCatcher(Shortlist& list) : list_(list) {}

  // Without a profile, in any.
  void catch_in(const ProfileTools* profile);

 private:
  Candidates in_order(const ProfileTools* profile);
  Candidate* search(const TableTypo& typo, const ProfileTools* profile, Candidate* best, size_t first_added);

  Shortlist& list_;
  const std::vector<TableTypo> typos_ = typos_of(list_.codec);
  Candidates catchers_ = Candidates(typos_.size());
  std::set<size_t> impossible_;
};

}  // namespace bitexact
