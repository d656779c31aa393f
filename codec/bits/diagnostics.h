// Where we are in a stream, and what happens when it breaks a rule.
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <utility>

#include "codec/bits/element.h"
#include "codec/bits/error.h"
#include "codec/bits/limits.h"

namespace bitexact {

// Every number counts from 0, pictures in decoding order; -1 stands for none.
struct Location {
  // "NAL 14, picture 3, CTU 22: " before `message`.
  std::string prefix(std::string_view message) const;

  int64_t nal = -1;
  int64_t picture = -1;
  const char* unit_name = "";  // "CTU" or "macroblock"
  int unit = -1;
};

// Why a stream has more than one right output.
struct OpenOutput {
  const char* pictures = nullptr;  // in which of them come out, or in half a frame
  const char* filters = nullptr;   // in whether they are filtered
};

class Diagnostics {
 public:
  // A harmless breach of the standard. Each kind is reported once.
  template <class... Args>
  void lapse(std::string_view in_clause, fmt::format_string<Args...> format, Args... args) {
    const fmt::string_view kind = detail::text_of(format);
    report_lapse({kind.data(), kind.size()}, in_clause, fmt::vformat(kind, fmt::make_format_args(args...)));
  }

  // Deals with a value outside its range, as the range says, citing the current clause.
  [[gnu::cold]] void breach(Name name, int64_t value, Range range);

  void check(const Name& name, int64_t value, const Range& range) {
    if (!range.contains(value)) [[unlikely]]
      breach({name.text, name.i, name.j}, value, {range.min, range.max, range.breach});
  }

  bool strict = false;                           // lapses are errors
  std::function<void(const std::string&)> warn;  // gets the lapses otherwise; may be empty
  bool check_picture_hashes = true;
  Limits limits;
  Location where;
  OpenOutput open_output;   // so far; only a decoder on one thread keeps it
  const char* clause = "";  // holds the semantics of the elements being coded

 private:
  void report_lapse(std::string_view kind, std::string_view in_clause, const std::string& message);

  std::set<std::string, std::less<>> reported_;
};

// For whoever makes streams.
inline Diagnostics strict_diagnostics(const Limits& limits = {}) {
  Diagnostics diagnostics;
  diagnostics.limits = limits;
  diagnostics.strict = true;
  return diagnostics;
}

// Names, for as long as it lives, the clause that a broken range cites.
class Clause {
 public:
  Clause(Diagnostics& diagnostics, const char* number)
      : current_(diagnostics.clause), outer_(std::exchange(diagnostics.clause, number)) {}
  template <class Coder>
  Clause(Coder& c, const char* number) : Clause(c.diagnostics(), number) {}
  Clause(const Clause&) = delete;
  Clause& operator=(const Clause&) = delete;
  ~Clause() { current_ = outer_; }

 private:
  const char*& current_;
  const char* outer_;
};

}  // namespace bitexact
