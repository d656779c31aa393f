#include "conformance/run/check.h"

#include <chrono>
#include <mutex>

#include "conformance/diagnose/compare.h"
#include "conformance/generate/tags.h"
#include "conformance/run/attempt.h"
#include "conformance/run/command_template.h"
#include "conformance/run/ending.h"
#include "conformance/run/reference.h"

namespace bitexact {
namespace {

struct OutOfTime : std::exception {};

Outcome wrong_md5(const std::string& actual, const std::string& expected, const std::string& caveat = "") {
  return {Verdict::mismatch,
          fmt::format("the output MD5 is {}, expected {}{}{}", actual, expected, caveat.empty() ? "" : "; ",
                      caveat),
          "wrong MD5"};
}

Outcome judge_refusal(const Error& error, const Damage& damage) {
  if (Damage{error.kind(), error.what()} == damage) return {};
  return {Verdict::mismatch,
          fmt::format("exit code {} and '{}', expected {} and '{}'", static_cast<int>(error.kind()),
                      error.what(), static_cast<int>(damage.kind), damage.error),
          "another error"};
}

// As LayoutReader takes them. The stream is decoded only if its facts do not tell.
std::vector<FrameShape> shapes_to_convert(const Job& job) {
  const OutputLayout& layout = job.support().layout;
  const std::vector<PictureFormat>& formats = job.facts.formats;
  const auto differs = [&](const PictureFormat& format) { return departs(layout, {format, format.area()}); };
  const bool may_be_rgb =
      layout.gbr_as_rgb && std::ranges::count(formats, 3, &PictureFormat::chroma_format_idc) > 0;
  if (job.damaged || (!may_be_rgb && std::ranges::none_of(formats, differs))) return {};
  if (!may_be_rgb && formats.size() == 1) return {{formats[0], formats[0].area()}};
  std::vector<FrameShape> shapes;
  examine_file(job.stream, [&](const OutputPicture& picture) { shapes.push_back(shape_of(picture)); });
  return shapes;
}

// Judges an attempt that ended well, but did not give the expected MD5 as it stands.
class Inquiry {
 public:
  Inquiry(const Job& job, const std::vector<FrameShape>& shapes, const Attempt& attempt, bool published)
      : job_(job), shapes_(shapes), attempt_(attempt), published_(published) {}

  Outcome judge() const {
    try {
      if (job_.support().output == OutputKind::md5) return judge_by_md5("the decoder prints no more");
      return attempt_.pictures().empty() ? judge_large() : diagnose(attempt_.pictures());
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::usage) throw;
      return only_md5(fmt::format("our own decoder cannot say where: {}", error.what()));
    }
  }

 private:
  Outcome only_md5(const std::string& caveat) const {
    return wrong_md5(attempt_.md5(), job_.facts.output_md5, caveat);
  }

  // Empty if the verdict is a mismatch that our decoding can explain.
  std::optional<Outcome> judge_by(const StreamFacts& ours) const {
    const std::string& expected = job_.facts.output_md5;
    const bool printed_in_own_layout = job_.support().output == OutputKind::md5 && !shapes_.empty();
    const bool like_ours = attempt_.gave(
        printed_in_own_layout ? md5_in_layout(job_.stream, job_.support().layout) : ours.output_md5);
    if (published_ ? is_ours(expected, job_.stream, ours) : expected == ours.output_md5)
      return like_ours ? std::optional(Outcome()) : std::nullopt;
    return only_md5(like_ours ? "our own decoder gives the same, so the expected one may be wrong"
                              : "our own decoder does not give that MD5 either");
  }

  Outcome diagnose(const Path& pictures) const {
    const Comparison comparison = compare_output(job_.stream, pictures, job_.support().layout);
    if (const std::optional<Outcome> outcome = judge_by(comparison.reference)) return *outcome;
    if (comparison.is_exact()) return only_md5("");
    const char* symptom = comparison.extra_bytes < 0   ? "short output"
                          : comparison.extra_bytes > 0 ? "long output"
                                                       : "wrong pictures";
    return {Verdict::mismatch, comparison.detail, symptom, comparison.first_wrong_picture,
            comparison.diagnosis};
  }

  Outcome judge_by_md5(const char* reason) const {
    return judge_by(examine_file(job_.stream))
        .value_or(only_md5(fmt::format("only the MD5 is known, since {}", reason)));
  }

  // One job at a time may take much of the disk, and runs the decoder again to fill it.
  Outcome judge_large() const {
    static std::mutex one_at_a_time;
    const std::lock_guard lock(one_at_a_time);
    const Attempt again(job_, shapes_, Keep::on_disk);
    const bool ended_well = again.outcome().verdict == Verdict::pass;
    if (ended_well && again.md5() == attempt_.md5())
      return again.pictures().empty() ? judge_by_md5("there was no room for the output")
                                      : diagnose(again.pictures());
    Outcome outcome = judge_by_md5("a second run gave something else");
    outcome.unsteady = is_failure(outcome.verdict);
    return outcome;
  }

  const Job& job_;
  const std::vector<FrameShape>& shapes_;
  const Attempt& attempt_;
  bool published_;
};

// Why the standard may allow what the decoder gave, or null.
const char* excuse_for(const Outcome& mismatch, const Job& job) {
  const Diagnosis& diagnosis = mismatch.diagnosis;
  const auto is_of_layout = [](FalseAlarm alarm) {
    return alarm >= FalseAlarm::pictures_reordered && alarm != FalseAlarm::unpaired_field;
  };
  if (diagnosis.is_junk || std::ranges::any_of(diagnosis.false_alarms, is_of_layout) ||
      (diagnosis.wrong && diagnosis.wrong->filters_only == FiltersOnly::no))
    return nullptr;
  const OpenOutput open = open_output_of(job.stream, job.facts.codec);
  if (diagnosis.wrong) return open.filters;
  return open.pictures != nullptr || mismatch.first_wrong_picture ? open.pictures : open.filters;
}

// A suite's tag has said so already, and a published MD5 is somebody's choice among the right outputs.
Outcome allowing_for_open_output(Outcome outcome, const Job& job, const Vector& vector) {
  if (outcome.verdict != Verdict::mismatch || vector.has_tag(tag::kOpenOutput)) return outcome;
  const char* excuse = excuse_for(outcome, job);
  if (excuse == nullptr) return outcome;
  const std::string caveat = fmt::format("the standard leaves the output open, since {}", excuse);
  if (published_output(vector.claims, vector.path).md5s.empty())
    return {Verdict::unsupported, fmt::format("{}; it differs from ours: {}", caveat, outcome.detail),
            kOutputIsOpen};
  outcome.diagnosis.notes.push_back(caveat);
  return outcome;
}

// What the command is told of the crop on the left and at the top. Empty if no one answer holds for the whole
// stream.
std::optional<Rect> crop_to_tell(const Support& support, const Vector& vector) {
  if (vector.is_damaged() ||
      !(has_place(support.command, "crop_left") || has_place(support.command, "crop_top")))
    return Rect();
  const std::vector<Appearance> all = appearances_of(vector.stream());
  if (std::ranges::none_of(all, [](const Appearance& one) { return one.crop.x > 0 || one.crop.y > 0; }))
    return Rect();
  if (std::ranges::count(all, all[0].crop, &Appearance::crop) < std::ssize(all)) return {};
  return all[0].crop;
}

}  // namespace

Outcome check_own_decoder(const Vector& vector, double timeout_seconds) {
  const bool published = !vector.entry && !published_output(vector.claims, vector.path).md5s.empty();
  const auto start = std::chrono::steady_clock::now();
  try {
    const StreamFacts facts = examine_file(vector.stream(), [&](const OutputPicture&) {
      if (std::chrono::steady_clock::now() - start > std::chrono::duration<double>(timeout_seconds))
        throw OutOfTime();
    });
    if (vector.is_damaged())
      return {Verdict::mismatch, fmt::format("no error, expected '{}'", vector.entry->damage->error),
              "no error"};
    if (!vector.entry && !published) return {};
    const std::string expected = expected_facts(vector).output_md5;
    const bool right = published ? is_ours(expected, vector.stream(), facts) : expected == facts.output_md5;
    return right ? Outcome() : wrong_md5(facts.output_md5, expected);
  } catch (const OutOfTime&) {
    return timed_out(timeout_seconds);
  } catch (const Error& error) {
    if (vector.is_damaged() && error.kind() != ErrorKind::usage)
      return judge_refusal(error, *vector.entry->damage);
    if (error.kind() != ErrorKind::invalid) throw;
    return {Verdict::error, error.what(), "refusal"};
  }
}

Outcome check_program(const Decoder& decoder, const Vector& vector, const StreamFacts& expected,
                      double timeout_seconds) {
  const auto found = decoder.description.codecs.find(expected.codec);
  if (found == decoder.description.codecs.end()) return {Verdict::unsupported, codec_name(expected.codec)};
  const std::string objection =
      found->second.objection(expected, vector.entry ? vector.entry->features : Words());
  if (!objection.empty()) return {Verdict::unsupported, objection};

  const std::optional<Rect> crop = crop_to_tell(found->second, vector);
  if (!crop) return {Verdict::unsupported, "a crop on the left or at the top, with a change of size or crop"};

  const Job job{decoder, vector.stream(), expected, vector.is_damaged(), timeout_seconds, *crop};
  const std::vector<FrameShape> shapes = shapes_to_convert(job);
  const Attempt attempt(job, shapes, Keep::in_memory);
  const bool failed = is_failure(attempt.outcome().verdict);
  if (!failed &&
      (job.damaged || attempt.outcome().verdict != Verdict::pass || attempt.gave(expected.output_md5)))
    return attempt.outcome();
  attempt.check_room();
  const Outcome outcome =
      failed ? attempt.outcome()
             : allowing_for_open_output(Inquiry(job, shapes, attempt, !vector.entry).judge(), job, vector);
  return is_failure(outcome.verdict) ? attempt.with_evidence(outcome) : outcome;
}

}  // namespace bitexact
