#include "conformance/run/check.h"

#include <chrono>
#include <mutex>

#include "conformance/container/stream_file.h"
#include "conformance/diagnose/compare.h"
#include "conformance/run/attempt.h"
#include "conformance/run/ending.h"
#include "conformance/run/reference.h"

namespace bitexact {
namespace {

// Of piped output, for a diagnosis: in each job, and in a second attempt.
constexpr uint64_t kKeptBytes = uint64_t{64} << 20;
constexpr uint64_t kMostKeptBytes = uint64_t{1} << 30;

struct OutOfTime : std::exception {};

Outcome wrong_md5(const std::string& actual, const std::string& expected, const std::string& caveat = "") {
  return {Verdict::mismatch, fmt::format("the output MD5 is {}, expected {}{}{}", actual, expected,
                                         caveat.empty() ? "" : "; ", caveat)};
}

Outcome judge_refusal(const Error& error, const Damage& damage) {
  if (Damage{error.kind(), error.what()} == damage) return {};
  return {Verdict::mismatch,
          fmt::format("exit code {} and '{}', expected {} and '{}'", static_cast<int>(error.kind()),
                      error.what(), static_cast<int>(damage.kind), damage.error)};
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
    return {Verdict::mismatch, comparison.detail, comparison.diagnosis};
  }

  Outcome judge_by_md5(const char* reason) const {
    return judge_by(examine_file(job_.stream))
        .value_or(only_md5(fmt::format("only the MD5 is known, since {}", reason)));
  }

  // One job at a time may take much memory, and runs the decoder again to fill it.
  Outcome judge_large() const {
    if (attempt_.output_bytes() > kMostKeptBytes) return judge_by_md5("the output is too large to hold");
    static std::mutex one_at_a_time;
    const std::lock_guard lock(one_at_a_time);
    const Attempt again(job_, shapes_, kMostKeptBytes);
    const bool same = again.outcome().verdict == Verdict::pass && again.md5() == attempt_.md5();
    if (same && !again.pictures().empty()) return diagnose(again.pictures());
    return judge_by_md5(same ? "there was no memory for the output" : "a second run gave something else");
  }

  const Job& job_;
  const std::vector<FrameShape>& shapes_;
  const Attempt& attempt_;
  bool published_;
};

}  // namespace

Outcome check_own_decoder(const Vector& vector, double timeout_seconds) {
  const bool published = !vector.entry && !published_output(vector.claims, vector.path).md5s.empty();
  const auto start = std::chrono::steady_clock::now();
  try {
    const StreamFacts facts = examine_file(vector.path, [&](const OutputPicture&) {
      if (std::chrono::steady_clock::now() - start > std::chrono::duration<double>(timeout_seconds))
        throw OutOfTime();
    });
    if (vector.is_damaged())
      return {Verdict::mismatch, fmt::format("no error, expected '{}'", vector.entry->damage->error)};
    if (!vector.entry && !published) return {};
    const std::string expected = expected_facts(vector).output_md5;
    const bool right = published ? is_ours(expected, vector.path, facts) : expected == facts.output_md5;
    return right ? Outcome() : wrong_md5(facts.output_md5, expected);
  } catch (const OutOfTime&) {
    return timed_out(timeout_seconds);
  } catch (const Error& error) {
    if (vector.is_damaged() && error.kind() != ErrorKind::usage)
      return judge_refusal(error, *vector.entry->damage);
    if (error.kind() != ErrorKind::invalid) throw;
    return {Verdict::error, error.what()};
  }
}

Outcome check_program(const Decoder& decoder, const Vector& vector, const StreamFacts& expected,
                      double timeout_seconds) {
  const auto found = decoder.description.codecs.find(expected.codec);
  if (found == decoder.description.codecs.end()) return {Verdict::unsupported, codec_name(expected.codec)};
  const std::string objection =
      found->second.objection(expected, vector.entry ? vector.entry->features : Words());
  if (!objection.empty()) return {Verdict::unsupported, objection};

  std::optional<ByteStreamCopy> copy;
  if (!vector.is_damaged() && StreamFile(vector.path).is_container())
    copy.emplace(vector.path, expected.codec);
  const Job job{decoder, copy ? copy->path() : vector.path, expected, vector.is_damaged(), timeout_seconds};
  const std::vector<FrameShape> shapes = shapes_to_convert(job);
  const Attempt attempt(job, shapes, kKeptBytes);
  if (attempt.outcome().verdict != Verdict::pass || job.damaged) return attempt.outcome();
  if (attempt.gave(expected.output_md5)) return {};
  return Inquiry(job, shapes, attempt, !vector.entry).judge();
}

}  // namespace bitexact
