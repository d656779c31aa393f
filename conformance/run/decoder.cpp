#include "conformance/run/decoder.h"

#include "conformance/run/command_template.h"
#include "conformance/system/lists.h"
#include "conformance/system/process.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

std::string ask_version(const DecoderDescription& description, const Path& program) {
  const TemporaryFolder scratch;
  const ProcessResult answer = run_process({program, description.version_arguments, scratch.path(), 10});
  if (answer.ending == ProcessResult::Ending::exit && answer.code == 127)  // the loader's code
    usage_error("{}: cannot run: {}", program.string(), answer.last_line());
  const size_t marker = answer.output.find(description.version_marker);
  if (marker == std::string::npos) return {};
  const size_t start = marker + description.version_marker.size();
  return one_line(answer.output.substr(start, answer.output.find_first_of(" ]\r\n", start) - start));
}

// The first description whose program tells its version; failing that, the first whose program exists.
Decoder find_decoder(const std::string& name) {
  if (name == kOwnDecoder) return {{name, {}, {}, {}}, {}, {}};
  std::optional<Decoder> silent;
  std::vector<std::string> absent;
  for (const DecoderDescription& description : shipped_descriptions()) {
    if (description.name != name) continue;
    for (const std::string& program_name : description.programs) {
      const Path program = find_program(program_name);
      if (program.empty()) {
        add_once(absent, program_name);
        continue;
      }
      Decoder decoder{description, program, ask_version(description, program)};
      if (!decoder.version.empty()) return decoder;
      if (!silent) silent = decoder;
    }
  }
  if (silent) return *silent;
  if (absent.empty()) usage_error("no decoder is named '{}': there are {}", name, joined(decoder_names()));
  usage_error("the decoder {} is not installed: the PATH has no {}", name, joined(absent, " or "));
}

}  // namespace

std::vector<std::string> decoder_names() {
  std::vector<std::string> names{kOwnDecoder};
  for (const DecoderDescription& description : shipped_descriptions()) add_once(names, description.name);
  return names;
}

std::vector<Decoder> find_decoders(const std::vector<std::string>& names) {
  std::vector<Decoder> decoders;
  std::vector<std::string> seen;
  for (const std::string& name : names)
    if (add_once(seen, name)) decoders.push_back(find_decoder(name));
  return decoders;
}

Decoder command_decoder(const std::string& command_template) {
  const std::vector<std::string> words = split_words(command_template);
  if (words.empty()) usage_error("the command is empty");
  const std::vector<std::string> arguments(words.begin() + 1, words.end());
  for (const char* place : {"input", "output"})
    if (filled_in(arguments, {{place, ""}}) == arguments)
      usage_error("the command has no {{{}}} among its arguments", place);
  const Path program = find_program(words.front());
  if (program.empty()) usage_error("{}: no such program, or it is not executable", words.front());
  return {{"command", {words.front()}, arguments, {{Codec::h264, {}}, {Codec::hevc, {}}}}, program, {}};
}

}  // namespace bitexact
