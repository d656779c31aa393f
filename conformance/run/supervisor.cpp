#include "conformance/run/supervisor.h"

#include <algorithm>
#include <thread>

#include "conformance/run/ending.h"
#include "conformance/run/reference.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr size_t kMostCandidates = 8;  // for a control, from each source
constexpr int kControlTries = 3;       // since a decoder may be unsteady
constexpr double kSecondsToReset = 600;

Codec other_codec(Codec codec) { return codec == Codec::h264 ? Codec::hevc : Codec::h264; }

// The plainest first. One without a tag is not too small for hardware.
std::vector<Vector> control_candidates(std::span<const Vector> vectors, const Support& support, Codec codec) {
  std::vector<const Vector*> usable;
  for (const Vector& vector : vectors) {
    const std::optional<SuiteEntry>& entry = vector.entry;
    if (entry && !entry->damage && entry->facts.codec == codec && entry->variants.standard() &&
        support.objection(entry->facts, entry->features).empty())
      usable.push_back(&vector);
  }
  std::ranges::sort(usable, {}, [](const Vector* vector) {
    const PictureFormat format = vector->entry->facts.first_format();
    const bool is_unusual = format.wide() || format.chroma_format_idc != 1;
    return std::tuple(is_unusual, vector->entry->tags.size(), vector->entry->features.size(), vector);
  });
  std::vector<Vector> candidates;
  for (const Vector* vector : std::span(usable).first(std::min(usable.size(), kMostCandidates)))
    candidates.push_back(*vector);
  return candidates;
}

// A refusal is the decoder's right answer to a damaged vector, so it has no symptom.
Outcome confirmed(const Outcome& outcome) { return outcome.verdict == Verdict::pass ? Outcome() : outcome; }

}  // namespace

Outcome beside(Outcome failure, const Outcome& again) {
  if (again.verdict == failure.verdict && again.symptom == failure.symptom &&
      again.first_wrong_picture == failure.first_wrong_picture)
    return failure;
  failure.unsteady = true;
  failure.detail += fmt::format("; unsteady: another run gave {}{}{}", verdict_name(again.verdict),
                                again.symptom.empty() ? "" : ", with ", again.symptom);
  return failure;
}

Supervisor::Supervisor(Decoder decoder, CheckOptions options, std::span<const Vector> known)
    : decoder_(std::move(decoder)), options_(options), known_(known) {}

Outcome Supervisor::check(const Vector& vector, const StreamFacts& expected) {
  Outcome outcome = check_without_retries(vector, expected);
  for (int retry = 0; retry < options_.retries && is_failure(outcome.verdict) && !outcome.unsteady; ++retry)
    outcome = beside(outcome, check_without_retries(vector, expected));
  return outcome;
}

Outcome Supervisor::check_without_retries(const Vector& vector, const StreamFacts& expected) {
  if (decoder_.is_own()) return check_own_decoder(vector, options_.timeout_seconds);
  const Codec codec = expected.codec;
  std::shared_lock shared(target_);
  if (!loss_.empty()) throw TargetLost(loss_);
  // Before the run, since a damaged stream may take the target down.
  if (vector.is_damaged()) search_for_control(codec);
  Outcome outcome = run(vector, expected);
  const bool passed = outcome.verdict == Verdict::pass;
  if (outcome.verdict == Verdict::unsupported || (passed && !vector.is_damaged())) return outcome;
  if (passed && !control_of(codec))
    return {Verdict::unsupported,
            fmt::format("no verdict, since the decoder has passed no valid {} stream", codec_name(codec))};

  const bool cut_off = may_be_cut_off(outcome);
  const bool is_remote = decoder_.is_wrapped() || !decoder_.description.reset.empty();
  const bool gave_nothing =
      outcome.verdict == Verdict::error || (outcome.verdict == Verdict::timeout && is_remote);
  if (gave_nothing) search_for_control(codec);
  if (cut_off && !any_control(codec)) search_for_control(other_codec(codec));
  const std::optional<Control> control = any_control(codec);
  const bool stands =
      control ? run_control(*control).verdict == Verdict::pass : !(gave_nothing && has_unused_reset());
  if (stands && !cut_off) return confirmed(outcome);

  const int resets_before = resets_;
  shared.unlock();
  const std::lock_guard alone(target_);
  return settle(vector, expected, outcome, resets_before);
}

void Supervisor::note_pass(const Vector& vector, const StreamFacts& expected) {
  std::error_code unknown;
  const uintmax_t bytes = file_size(vector.stream().path, unknown);
  const std::lock_guard lock(controls_mutex_);
  if (!controls_.contains(expected.codec) || bytes < controls_.at(expected.codec).bytes)
    controls_.insert_or_assign(expected.codec, Control{vector, expected, bytes});
}

bool Supervisor::may_be_cut_off(const Outcome& outcome) const {
  return decoder_.is_wrapped() && outcome.symptom == kUnreachable;
}

Outcome Supervisor::run(const Vector& vector, const StreamFacts& expected) {
  Outcome outcome = check_program(decoder_, vector, expected, options_.timeout_seconds);
  if (outcome.verdict == Verdict::pass && !vector.is_damaged()) note_pass(vector, expected);
  return outcome;
}

std::optional<Supervisor::Control> Supervisor::control_of(Codec codec) {
  const std::lock_guard lock(controls_mutex_);
  return controls_.contains(codec) ? std::optional(controls_.at(codec)) : std::nullopt;
}

std::optional<Supervisor::Control> Supervisor::any_control(Codec preferred) {
  const std::optional<Control> control = control_of(preferred);
  return control ? control : control_of(other_codec(preferred));
}

void Supervisor::search_for_control(Codec codec) {
  const std::lock_guard lock(search_mutex_);
  if (control_of(codec) || !decoder_.description.codecs.contains(codec) || !searched_.insert(codec).second)
    return;
  int timeouts = 0;
  const auto ends_among = [&](std::span<const Vector> vectors) {
    for (const Vector& vector : control_candidates(vectors, decoder_.description.codecs.at(codec), codec)) {
      try {
        check_integrity(vector);
        const Verdict verdict = run(vector, vector.entry->facts).verdict;
        if (verdict == Verdict::pass || (verdict == Verdict::timeout && ++timeouts == 2)) return true;
      } catch (const Error&) {
        continue;  // the vector's own turn will tell
      }
    }
    return false;
  };
  if (!ends_among(known_)) ends_among(shipped_if_present(codec_name(codec)));
}

Outcome Supervisor::run_control(const Control& control) const {
  return check_program(decoder_, control.vector, control.expected, options_.timeout_seconds);
}

// `first` cannot be trusted, so the stream runs again, with no other beside it.
Outcome Supervisor::settle(const Vector& vector, const StreamFacts& expected, const Outcome& first,
                           int resets_before) {
  if (!loss_.empty()) throw TargetLost(loss_);
  if (!any_control(expected.codec) && has_unused_reset()) {  // it may have been down from the start
    reset();
    searched_.clear();
    search_for_control(expected.codec);
  }
  const std::optional<Control> control = any_control(expected.codec);
  if (!control && !may_be_cut_off(first)) return first;
  if (!control)
    throw TargetLost(fmt::format("{} cannot be reached: no stream has passed, and its wrapper gives {}",
                                 decoder_.name(), first.detail));

  revive(*control, vector.name);
  const Outcome again = run(vector, expected);
  if (again.verdict == Verdict::pass && !vector.is_damaged()) {
    // A lost target gives errors and time-outs. Anything else is the decoder's own, unless a reset has mended
    // it.
    const bool was_wrong = first.verdict == Verdict::mismatch || first.verdict == Verdict::crash;
    return was_wrong && resets_ == resets_before ? beside(first, again) : again;
  }
  if (!revive(*control, vector.name)) return confirmed(again);
  return {.verdict = Verdict::crash,
          .detail = "it takes the target down, until a reset",
          .symptom = "target lost",
          .log = again.log};
}

// Returns once the control passes: true if that took a reset.
bool Supervisor::revive(const Control& control, const std::string& after) {
  Outcome outcome;
  const auto answers = [&] {
    for (int attempt = 0; attempt < kControlTries + options_.retries; ++attempt) {
      std::this_thread::sleep_for(std::chrono::milliseconds(attempt < kControlTries ? 100 * attempt : 1000));
      if ((outcome = run_control(control)).verdict == Verdict::pass) return true;
    }
    return false;
  };
  if (answers()) return false;
  const bool can_reset = !decoder_.description.reset.empty();
  if (can_reset) {
    print_message(fmt::format("{}: the target was lost at {}, and is being reset", decoder_.name(), after));
    reset();
    if (answers()) return true;
  }
  loss_ = fmt::format("{}: the target was lost at {}: a stream that passed before now gives {} ({}); {}",
                      decoder_.name(), after, verdict_name(outcome.verdict), outcome.detail,
                      can_reset ? "a reset did not help" : "--reset can bring it back");
  throw TargetLost(loss_);
}

void Supervisor::reset() {
  ++resets_;
  const Words& command = decoder_.description.reset;
  const ProcessResult result =
      run_process({command.front(), {command.begin() + 1, command.end()}, {}, kSecondsToReset});
  // It may lose its own connection to a board that reboots, so only the control tells whether it has worked.
  if (result.code != 0)
    print_message(fmt::format("the reset command ended with {}: {}", result.code, result.last_line()));
}

}  // namespace bitexact
