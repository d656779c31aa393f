// Tells a decoder's failure from the loss of what it runs on, and a refusal from a decoder that refuses
// everything. The evidence is a *control*: a valid stream that the decoder has passed, and is given again.
#pragma once

#include <mutex>
#include <shared_mutex>

#include <set>
#include "conformance/run/check.h"

namespace bitexact {

struct CheckOptions {
  double timeout_seconds = 60;  // for one decoder on one vector
  int retries = 0;              // of a failure
};

// The decoder no longer passes its control, or cannot be reached.
struct TargetLost : Error {
  explicit TargetLost(const std::string& message) : Error(ErrorKind::usage, message) {}
};

// `failure`, which is unsteady if another run on its stream gave something else.
Outcome beside(Outcome failure, const Outcome& again);

// Many threads may use it at once.
class Supervisor {
 public:
  // Until a stream has passed, it looks for a control among `known`, which must outlive it, and the shipped
  // vectors.
  Supervisor(Decoder decoder, CheckOptions options, std::span<const Vector> known = {});

  const Decoder& decoder() const { return decoder_; }

  // Both throw an Error for what is not the decoder's fault. Our own decoder needs no `expected`.
  Outcome check(const Vector& vector, const StreamFacts& expected);
  Outcome check_without_retries(const Vector& vector, const StreamFacts& expected);

  void note_pass(const Vector& vector, const StreamFacts& expected);

 private:
  struct Control {
    Vector vector;
    StreamFacts expected;
    uintmax_t bytes = 0;
  };

  bool may_be_cut_off(const Outcome& outcome) const;
  bool has_unused_reset() const { return resets_ == 0 && !decoder_.description.reset.empty(); }
  Outcome run(const Vector& vector, const StreamFacts& expected);
  std::optional<Control> control_of(Codec codec);
  std::optional<Control> any_control(Codec preferred);
  void search_for_control(Codec codec);
  Outcome run_control(const Control& control) const;
  Outcome settle(const Vector& vector, const StreamFacts& expected, const Outcome& first, int resets_before);
  bool revive(const Control& control, const std::string& after);
  void reset();

  const Decoder decoder_;
  const CheckOptions options_;
  std::span<const Vector> known_;

  std::mutex controls_mutex_;
  std::map<Codec, Control> controls_;
  std::mutex search_mutex_;
  std::set<Codec> searched_;

  // A run shares it. To bring the target back, or to learn which stream took it down, takes it alone.
  std::shared_mutex target_;
  int resets_ = 0;
  std::string loss_;  // once it is for good
};

}  // namespace bitexact
