#include "conformance/run/check.h"

#include <chrono>

#include "conformance/run/command_template.h"
#include "conformance/run/compare.h"
#include "conformance/run/ending.h"

namespace bitexact {
namespace {

namespace fs = std::filesystem;

constexpr const char* kOutputName = "output.yuv";

struct OutOfTime : std::exception {};

// Past this, a decoder's output counts as endless. It leaves room for any layout, and for repeated pictures.
uintmax_t most_output_bytes(const Vector& vector, const StreamFacts& expected) {
  if (vector.is_damaged()) return uintmax_t{1} << 30;
  double samples = 0;
  for (const PictureFormat& format : expected.formats)
    samples = std::max(samples, 1.0 * format.width * format.height);
  return static_cast<uintmax_t>(std::min(12 * samples * static_cast<double>(expected.pictures), 1e18)) +
         (1 << 26);
}

std::string md5_difference(const std::string& actual, const std::string& expected) {
  return fmt::format("the output MD5 is {}, expected {}", actual, expected);
}

Outcome run_decoder(const Decoder& decoder, const Vector& vector, const StreamFacts& expected,
                    const Path& scratch, double timeout_seconds) {
  const DecoderDescription& description = decoder.description;
  const Codec codec = expected.codec;
  Path input = fs::absolute(vector.path);  // so it cannot start with a dash
  Path output = scratch / kOutputName;
  if (description.isolated) {
    const Path link = std::string("input") + codec_extension(codec);
    fs::create_symlink(input, scratch / link);
    input = link;
    output = kOutputName;
  }
  ProcessCall call{
      decoder.program,
      filled_in(description.arguments, {{"input", input}, {"output", output}, {"codec", codec_name(codec)}}),
      description.isolated ? scratch : Path(), timeout_seconds};
  std::string report;
  call.on_line = [&](std::string_view line) {
    if (report.empty() && is_sanitizer_report(line)) report = line.substr(0, 300);
  };
  const uintmax_t most = most_output_bytes(vector, expected);
  call.has_overrun = [&] {
    std::error_code absent;
    return file_size(scratch / kOutputName, absent) > most && !absent;
  };
  const ProcessResult process = run_process(call);
  if (report.empty() && process.ending == ProcessResult::Ending::overrun)
    return {Verdict::timeout, fmt::format("endless output, cut off after {} MiB", most >> 20)};
  Outcome outcome = judge_ending(process, report, timeout_seconds);
  // A shell or a loader exits with 126 or 127 if the decoder never started.
  const bool refused = outcome.verdict == Verdict::error && process.code != 126 && process.code != 127;
  return vector.is_damaged() && refused ? Outcome() : outcome;
}

Outcome judge_refusal(const Error& error, const Damage& damage) {
  if (Damage{error.kind(), error.what()} == damage) return {};
  return {Verdict::mismatch,
          fmt::format("exit code {} and '{}', expected {} and '{}'", static_cast<int>(error.kind()),
                      error.what(), static_cast<int>(damage.kind), damage.error)};
}

Outcome judge_output(const Path& stream, const Path& output, const std::string& expected_md5,
                     const OutputLayout& layout) {
  const bool written = is_regular_file(output) && file_size(output) > 0;
  const std::string md5 = written ? md5_of_file(output) : md5_of("");
  if (md5 == expected_md5) return {};
  if (!written) return {Verdict::mismatch, "nothing was written"};
  std::string caveat = "our own decoder does not give that MD5 either";
  try {
    const Comparison comparison = compare_output(stream, output, layout);
    if (comparison.reference.output_md5 == expected_md5) return comparison.outcome;
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::usage) throw;
    caveat = fmt::format("our own decoder cannot say where: {}", error.what());
  }
  return {Verdict::mismatch, fmt::format("{}; {}", md5_difference(md5, expected_md5), caveat)};
}

// A decoder that had no room for its output has not failed.
void check_room(const Path& scratch) {
  if (fs::space(scratch).available < (1U << 16))
    usage_error("{} is full: set TMPDIR to a folder with room for the decoder's output",
                scratch.parent_path().string());
}

}  // namespace

Outcome check_own_decoder(const Vector& vector, double timeout_seconds) {
  const auto start = std::chrono::steady_clock::now();
  try {
    const StreamFacts facts = examine_file(vector.path, [&](const OutputPicture&) {
      if (std::chrono::steady_clock::now() - start > std::chrono::duration<double>(timeout_seconds))
        throw OutOfTime();
    });
    if (vector.is_damaged())
      return {Verdict::mismatch, fmt::format("no error, expected '{}'", vector.entry->damage->error)};
    if (!vector.entry || facts.output_md5 == vector.entry->facts.output_md5) return {};
    return {Verdict::mismatch, md5_difference(facts.output_md5, vector.entry->facts.output_md5)};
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
  const Support& support = found->second;
  const std::string objection =
      support.objection(expected, vector.entry ? vector.entry->features : std::vector<std::string>());
  if (!objection.empty()) return {Verdict::unsupported, objection};

  const TemporaryFolder scratch;
  Outcome outcome = run_decoder(decoder, vector, expected, scratch.path(), timeout_seconds);
  if (outcome.verdict == Verdict::pass && !vector.is_damaged())
    outcome = judge_output(vector.path, scratch.path() / kOutputName, expected.output_md5, support.layout);
  if (outcome.verdict != Verdict::pass) check_room(scratch.path());
  return outcome;
}

}  // namespace bitexact
