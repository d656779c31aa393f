// Sorts a campaign's failures by their likely cause.
#pragma once

#include "conformance/campaign/record.h"

namespace bitexact {

struct Group {
  // The symptom, and the tools if there are any.
  std::string cause() const;

  std::optional<Verdict> verdict;
  std::string symptom;
  std::vector<std::string> tools;  // those that all its seeds share
  std::vector<int64_t> seeds;      // the one with the fewest tools first
};

struct Groups {
  std::vector<Group> faults;  // the largest first
  std::vector<Group> unsupported;
  std::vector<Group> not_checked;
};

// The order in which the seeds ran makes no difference.
Groups groups_of(const SeedRecords& records);

}  // namespace bitexact
