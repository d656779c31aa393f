// The failures that are known, so that a run fails only on a change.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "conformance/run/result.h"
#include "conformance/system/files.h"

namespace bitexact {

// Where a run and a baseline disagree.
struct Change {
  std::string decoder;
  std::string vector;
  std::optional<Verdict> known;  // empty for a new failure
  std::optional<Verdict> found;  // empty if the vector has vanished
};

class Baseline {
 public:
  // Whether a run should have had a result for this pair. It says nothing about those that it left out.
  using Scope = std::function<bool(const std::string& decoder, const std::string& vector)>;

  static Baseline read(const Path& path);
  void write(const Path& path) const;

  // Whether this is a known failure, with the known verdict.
  bool expects(const Result& result) const;
  std::vector<Change> changes(const std::vector<Result>& results, const Scope& scope) const;
  void apply(const std::vector<Change>& changes);

 private:
  struct Known {
    Verdict verdict = Verdict::mismatch;
    std::string note;  // the user's
  };
  using Key = std::pair<std::string, std::string>;  // decoder, vector

  std::optional<Verdict> known_verdict(const Result& result) const;

  std::map<Key, Known> known_;
};

}  // namespace bitexact
