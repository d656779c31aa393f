#include <iterator>

#include "conformance/cli/stream_command.h"
#include "conformance/cli/subject_arguments.h"
#include "conformance/report/judgement.h"
#include "conformance/system/progress.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

std::string size_in_words(const ValidStream& stream) {
  std::string words = fmt::format("{}, {}", counted(std::ssize(stream.bytes), "byte"),
                                  counted(stream.facts.pictures, "picture"));
  if (const auto& formats = stream.facts.formats; !formats.empty())
    words += fmt::format(" of {}x{}", formats[0].width, formats[0].height);
  return words;
}

std::string whole_stream(StreamFile& input, const Limits& limits) {
  std::string bytes;
  for (std::istreambuf_iterator<char> at(input.stream()), end; at != end; ++at) {
    if (std::ssize(bytes) == limits.nal_unit_bytes)
      unsupported("a stream to reduce is past the limit of {} bytes (max-nal-unit-bytes)",
                  limits.nal_unit_bytes);
    bytes += *at;
  }
  return bytes;
}

class Reduce final : public StreamCommand {
  void declare_own(Arguments& arguments) override {
    arguments.text("-o,--output", "OUT", Occurs::once, output_path_, "The file for the small stream");
    subject_.declare(arguments);
  }

  void process(StreamFile& input, const StreamOptions& options) override {
    if (is_standard_output(output_path_))
      usage_error("--output: standard output carries the result, so name a file");
    const DecoderUnderTest subject = subject_.subject();
    OutputFile output(output_path_);
    const ValidStream stream(whole_stream(input, options.limits), options);
    const Outcome outcome = subject.check(stream, input.name());
    if (!is_failure(outcome.verdict))
      usage_error("{}: there is no failure to reduce: the verdict is {}{}{}", input.name(),
                  verdict_name(outcome.verdict), outcome.detail.empty() ? "" : ", for ", outcome.detail);
    ProgressLine progress;
    progress.show(size_in_words(stream));
    const ReducedFailure failure =
        reduce_failure(subject, stream, outcome, subject_.tries(),
                       [&](const ValidStream& best) { progress.show(size_in_words(best)); });
    progress.clear();
    output.write(failure.stream.bytes);
    output.commit();
    report(stream, failure);
  }

  void report(const ValidStream& original, const ReducedFailure& failure) const {
    OutputFile output("-");
    const auto print = [&](const char* label, const std::string& text) {
      output.write(one_line(fmt::format("{:10}{}", label, text)) + '\n');
    };
    print(verdict_name(failure.outcome.verdict), failure.outcome.detail);
    for (const std::string& note : notes_of(failure.outcome)) print("", note);
    print("from", size_in_words(original));
    print("to", fmt::format("{}, in {} of the decoder", size_in_words(failure.stream),
                            counted(failure.tries, "run")));
    print("tools", failure.tools.empty() ? "none" : joined(failure.tools));
    print("expected", failure.stream.facts.output_md5);
    print("repeat", repeat_command(output_path_, subject_.words()));
    output.commit();
    if (failure.outcome.unsteady)
      print_message("the failure comes only sometimes, so the stream is not reduced");
    if (!failure.finished) print_message("the tries ran out: reduce the result again to go on");
  }

  SubjectArguments subject_{true};
};

}  // namespace

std::unique_ptr<Command> reduce_command() { return std::make_unique<Reduce>(); }

}  // namespace bitexact::cli
