// What is known of each decoder on each vector, so that a run fails only on a change.
#pragma once

#include <functional>
#include <map>

#include "conformance/run/result.h"
#include "conformance/suite/json_file.h"

namespace bitexact {

// Where a run and a baseline disagree.
struct Change {
  enum Kind { new_failure, fixed, changed, left_out, vanished };

  // "new", "fixed", "changed" or "vanished"
  const char* name() const { return std::array{"new", "fixed", "changed", "changed", "vanished"}[kind]; }
  bool has_result() const { return kind < left_out; }

  std::string decoder;
  std::string vector;
  Kind kind = new_failure;
  std::string words;  // "mismatch in the baseline, pass now"
};

class Baseline {
 public:
  using Scope = std::function<bool(const std::string& decoder, const std::string& vector, bool passed)>;
  using Exists = std::function<bool(const std::string& vector)>;

  static Baseline read(const Path& path);
  void write(const Path& path) const;
  // The keys for its entries, which baselines and reports share.
  static Baseline from_json(const JsonValue& root, std::optional<int> edition);
  Json to_json() const;
  // Of all but the notes.
  std::string md5() const;

  Baseline within(const Scope& scope) const;
  void add(const Baseline& other);
  void rename_vectors(const std::map<std::string, std::string>& names);
  bool has_only(const std::vector<std::string>& decoders) const;

  // Whether this is a known failure, which has not changed.
  bool expects(const Result& result) const;
  // Whether it is a failure that does not count, since its vector is later than the baseline.
  bool is_later(const Result& result) const;
  std::optional<Change> change(const Result& result) const;
  // The user's; empty without one.
  std::string note(const Result& result) const;
  // Every entry that has no result was left out or has vanished, so the baseline must be narrowed to the run
  // first.
  std::vector<Change> changes(const std::vector<Result>& results, const Exists& exists) const;

  // Puts `results` in place of the entries of `judged`.
  void take_in(const Baseline& judged, const std::vector<Result>& results);

  std::optional<int> edition;  // empty in the baseline of a run that has none

 private:
  struct Known {
    // It holds only a failure's verdict, as in version 1.
    bool is_plain() const { return is_failure(verdict) && symptom.empty(); }
    bool allows(const Outcome& outcome) const;

    Verdict verdict = Verdict::pass;
    std::string symptom{};
    std::optional<int64_t> first_wrong_picture{};
    bool unsteady = false;
    std::string note{};  // the user's
  };
  using Key = std::pair<std::string, std::string>;  // decoder, vector

  const Known* find(const Result& result) const;

  std::map<Key, Known> known_;
};

}  // namespace bitexact
