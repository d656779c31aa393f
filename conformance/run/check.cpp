#include "conformance/run/check.h"

#include <chrono>
#include <csignal>
#include <cstring>

#include "conformance/run/command_template.h"
#include "conformance/run/compare.h"
#include "conformance/system/lists.h"
#include "conformance/system/process.h"

namespace bitexact {
namespace {

namespace fs = std::filesystem;

constexpr const char* kOutputName = "output.yuv";

struct OutOfTime : std::exception {};

Outcome timed_out(double seconds) {
  return {Verdict::timeout, fmt::format("still running after {} s", seconds)};
}

std::string md5_difference(const std::string& actual, const std::string& expected) {
  return fmt::format("the output MD5 is {}, expected {}", actual, expected);
}

ProcessResult run_decoder(const Decoder& decoder, const Path& stream, Codec codec, const Path& scratch,
                          double timeout_seconds) {
  const DecoderDescription& description = decoder.description;
  Path input = fs::absolute(stream);  // so it cannot start with a dash
  Path output = scratch / kOutputName;
  if (description.isolated) {
    const Path link = std::string("input") + codec_extension(codec);
    fs::create_symlink(input, scratch / link);
    input = link;
    output = kOutputName;
  }
  return run_process(
      {decoder.program,
       filled_in(description.arguments, {{"input", input}, {"output", output}, {"codec", codec_name(codec)}}),
       description.isolated ? scratch : Path(), timeout_seconds});
}

// A shell that wraps a decoder reports its death as 128 plus the signal's number.
int fatal_signal(const ProcessResult& process) {
  if (process.ending == ProcessResult::Ending::signal) return process.code;
  const int number = process.code - 128;
  return contains({SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGKILL, SIGSEGV}, number) ? number : 0;
}

Outcome judge_ending(const ProcessResult& process, double timeout_seconds) {
  if (process.ending == ProcessResult::Ending::timeout) return timed_out(timeout_seconds);
  const std::string line = process.last_line();
  const std::string last_words = line.empty() ? "" : ": " + line;
  if (const int number = fatal_signal(process))
    return {Verdict::crash, fmt::format("signal {} ({}){}", number, strsignal(number), last_words)};
  if (process.code != 0) return {Verdict::error, fmt::format("exit code {}{}", process.code, last_words)};
  return {};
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
    if (comparison.reference.output_md5 == expected_md5)
      return comparison.equal() ? Outcome() : Outcome{Verdict::mismatch, comparison.describe()};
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
    if (!vector.entry || facts.output_md5 == vector.entry->facts.output_md5) return {};
    return {Verdict::mismatch, md5_difference(facts.output_md5, vector.entry->facts.output_md5)};
  } catch (const OutOfTime&) {
    return timed_out(timeout_seconds);
  } catch (const Error& error) {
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
  Outcome outcome = judge_ending(
      run_decoder(decoder, vector.path, expected.codec, scratch.path(), timeout_seconds), timeout_seconds);
  if (outcome.verdict == Verdict::pass)
    outcome = judge_output(vector.path, scratch.path() / kOutputName, expected.output_md5, support.layout);
  if (outcome.verdict != Verdict::pass) check_room(scratch.path());
  return outcome;
}

}  // namespace bitexact
