// The failures that are known, so that a run fails only on a change.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "conformance/run/result.h"
#include "conformance/suite/json_file.h"

namespace bitexact {

// Where a run and a baseline disagree.
struct Change {
  // "new", "fixed", "changed" or "vanished"
  const char* kind() const;
  // "mismatch in the baseline, pass now"
  std::string words() const;

  std::string decoder;
  std::string vector;
  std::optional<Verdict> known;  // empty for a new failure
  std::optional<Verdict> found;  // empty if the vector has vanished
};

class Baseline {
 public:
  using Scope = std::function<bool(const std::string& decoder, const std::string& vector)>;

  static Baseline read(const Path& path);
  void write(const Path& path) const;
  // The list of known failures, as baselines and reports hold it.
  static Baseline from_json(const JsonValue& list);
  Json to_json() const;
  // Of all but the notes.
  std::string md5() const;

  Baseline within(const Scope& scope) const;
  void add(const Baseline& other);

  // Whether this is a known failure, with the known verdict.
  bool expects(const Result& result) const;
  std::optional<Change> change(const Result& result) const;
  // The user's; empty without one.
  std::string note(const Result& result) const;
  // Every entry that has no result has vanished, so the baseline must be narrowed to the run first.
  std::vector<Change> changes(const std::vector<Result>& results) const;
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
