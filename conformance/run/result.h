// What a run finds, apart from how it is shown.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "codec/bits/error.h"
#include "conformance/diagnose/diagnosis.h"

namespace bitexact {

enum class Verdict { pass, mismatch, error, crash, timeout, unsupported };

inline constexpr std::array kVerdictNames{"pass", "mismatch", "error", "crash", "timeout", "unsupported"};

constexpr const char* verdict_name(Verdict verdict) { return kVerdictNames[static_cast<int>(verdict)]; }
constexpr std::optional<Verdict> verdict_named(std::string_view name) {
  for (size_t i = 0; i < kVerdictNames.size(); ++i)
    if (name == kVerdictNames[i]) return static_cast<Verdict>(i);
  return {};
}
constexpr bool is_failure(Verdict verdict) {
  return verdict != Verdict::pass && verdict != Verdict::unsupported;
}

struct Outcome {
  Verdict verdict = Verdict::pass;
  std::string detail;  // where to look, or why; empty for a pass
  // Of a failure, in a few words that are the same in each run and each release, since baselines keep them.
  std::string symptom{};
  std::optional<int64_t> first_wrong_picture{};  // in output order
  Diagnosis diagnosis{};           // empty unless a mismatch could be compared with our own decoding
  std::vector<std::string> log{};  // what the decoder printed, as DecoderLog keeps it
  bool unsteady = false;           // another run gave something else
};

// The symptom of an output that is not ours and yet no failure.
inline constexpr const char* kOutputIsOpen = "open output";

struct Result {
  std::string decoder;
  std::string vector;
  Outcome outcome;
  bool damaged = false;  // the vector breaks a rule on purpose, so a pass says nothing about pictures
  int edition = 1;       // the vector's
  bool withdrawn = false;
};

// A reason to give a vector no verdict. It is never the fault of the decoder under test.
struct Obstacle {
  std::string vector;
  ErrorKind kind = ErrorKind::usage;
  std::string message;
};

struct Findings {
  std::vector<Result> results;  // by vector, then by decoder
  std::vector<Obstacle> obstacles;
  // By decoder: how many vectors have a variant that it does not declare.
  std::map<std::string, int> left_out;
};

// A faulty set-up outranks a failed check, and that outranks a stream which we do not support.
inline int exit_code(const std::vector<Obstacle>& obstacles, bool failed) {
  const auto met = [&](ErrorKind kind) { return std::ranges::count(obstacles, kind, &Obstacle::kind) > 0; };
  if (met(ErrorKind::usage)) return static_cast<int>(ErrorKind::usage);
  if (failed || met(ErrorKind::invalid)) return static_cast<int>(ErrorKind::invalid);
  return met(ErrorKind::unsupported) ? static_cast<int>(ErrorKind::unsupported) : 0;
}

}  // namespace bitexact
