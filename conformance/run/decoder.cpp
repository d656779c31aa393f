#include "conformance/run/decoder.h"

#include "conformance/run/catalogue.h"
#include "conformance/run/command_template.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr double kSecondsToAnswer = 60;

// A reason to try the next name or alternative.
struct Absent : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A relative path starts from the description's folder or, failing that, from ours.
Path find_beside(const std::string& name, const Path& folder) {
  const bool is_path = name.find('/') != std::string::npos;
  const Path beside = is_path && !folder.empty() ? find_program(folder / name) : Path();
  return beside.empty() ? find_program(name) : beside;
}

// Behind a wrapper the program may be on another machine, so we look for none.
void locate(Words& command, const DecoderDescription& description, bool wrapped) {
  command = filled_in(command, {{"here", description.folder}});
  if (wrapped) return;
  const Path program = find_beside(command.front(), description.folder);
  if (program.empty()) throw Absent(command.front() + ": no such program, or it is not executable");
  command.front() = program;
}

Path program_of(const DecoderDescription& description) {
  return description.codecs.begin()->second.command.front();
}

ProcessResult ask(const Decoder& decoder, Words command) {
  const DecoderDescription& description = decoder.description;
  command = filled_in(command, {{"program", program_of(description)}});
  locate(command, description, decoder.is_wrapped());
  const TemporaryFolder scratch;
  ProcessCall call = decoder.call(command, kSecondsToAnswer);
  if (description.isolated && !decoder.is_wrapped()) call.folder = scratch.path();
  return run_process(call);
}

[[noreturn]] void failed(const DecoderDescription& description, const Words& command,
                         const ProcessResult& answer) {
  const std::string words = answer.last_line();
  throw Absent(fmt::format("'{}' fails{}{}",
                           joined(filled_in(command, {{"program", program_of(description).filename()}}), " "),
                           words.empty() ? "" : ": ", words));
}

std::string ask_version(const Decoder& decoder) {
  const DecoderDescription& description = decoder.description;
  if (description.version_command.empty()) return {};
  const ProcessResult answer = ask(decoder, description.version_command);
  const size_t marker = answer.output.find(description.version_marker);
  // Behind a wrapper, the answer is all that shows that the program is there. 127 is the loader's code.
  if (answer.code == 127 || (decoder.is_wrapped() && marker == std::string::npos))
    failed(description, description.version_command, answer);
  if (marker == std::string::npos) return {};
  const std::string_view rest =
      trimmed(std::string_view(answer.output).substr(marker + description.version_marker.size()));
  return one_line(rest.substr(0, rest.find_first_of(description.version_marker.empty() ? "\r\n" : " ]\r\n"))
                      .substr(0, 80));
}

Decoder made_ready(Decoder decoder) {
  DecoderDescription& description = decoder.description;
  if (decoder.is_wrapped()) locate(description.wrapper, description, false);
  for (auto& [codec, support] : description.codecs)
    locate(support.command, description, decoder.is_wrapped());
  if (!description.probe.empty())
    if (const ProcessResult answer = ask(decoder, description.probe);
        answer.ending != ProcessResult::Ending::exit || answer.code != 0)
      failed(description, description.probe, answer);
  decoder.version = ask_version(decoder);
  return decoder;
}

// Each alternative, under each name of its program.
std::vector<Decoder> candidates(const std::vector<DecoderDescription>& descriptions, const Words& wrapper) {
  std::vector<Decoder> decoders;
  for (DecoderDescription description : descriptions) {
    if (!wrapper.empty()) description.wrapper = wrapper;
    decoders.push_back({description, {}});
    for (const std::string& name : description.other_names) {
      for (auto& [codec, support] : description.codecs) support.command.front() = name;
      decoders.push_back({description, {}});
    }
  }
  return decoders;
}

}  // namespace

ProcessCall Decoder::call(const Words& command, double timeout_seconds) const {
  Words words = filled_in(description.wrapper, {{"command", shell_line(command)}});
  if (!has_place(description.wrapper, "command")) words.insert(words.end(), command.begin(), command.end());
  return {words.front(), {words.begin() + 1, words.end()}, {}, timeout_seconds};
}

std::vector<std::string> decoder_names() {
  std::vector<std::string> names{kOwnDecoder};
  for (const std::string& name : described_names()) add_once(names, name);
  return names;
}

// The first candidate that tells its version, or has none to tell; failing that, the first that exists.
DecoderSearch search_decoder(const std::string& name, const Words& wrapper) {
  if (name == kOwnDecoder) return {{name}, Decoder{{name}, {}}, {}};
  const std::vector<DecoderDescription> descriptions = descriptions_of(name);
  DecoderSearch search{descriptions.front(), {}, {}};
  for (const Decoder& candidate : candidates(descriptions, wrapper)) {
    try {
      const Decoder decoder = made_ready(candidate);
      const bool sure = !decoder.version.empty() || decoder.description.version_command.empty();
      if (sure || !search.found) search.found = decoder;
      if (sure) break;
    } catch (const Absent& absent) {
      if (search.absence.empty()) search.absence = absent.what();
    }
  }
  return search;
}

std::vector<Decoder> find_decoders(const std::vector<std::string>& names, const Words& wrapper) {
  std::vector<Decoder> decoders;
  std::vector<std::string> seen;
  for (const std::string& name : names) {
    if (!add_once(seen, name)) continue;
    const DecoderSearch search = search_decoder(name, wrapper);
    if (!search.found) usage_error("the decoder {} is not installed: {}", name, search.absence);
    decoders.push_back(*search.found);
  }
  return decoders;
}

Decoder command_decoder(const std::string& command_template, const Words& wrapper,
                        std::optional<OutputKind> output) {
  const Support support{.command = split_words(command_template),
                        .output = output.value_or(OutputKind::file)};
  if (support.command.empty()) usage_error("the command is empty");
  if (!output && !has_place(support.command, "input"))
    usage_error("the command has no {{input}} among its arguments");
  if (support.output == OutputKind::file && !has_place(support.command, "output"))
    usage_error("the command has no {{output}}: add it, or say --command-output pipe or md5");
  try {
    return made_ready({{.name = "command",
                        .codecs = {{Codec::h264, support}, {Codec::hevc, support}},
                        .folder = ".",
                        .wrapper = wrapper},
                       {}});
  } catch (const Absent& absent) {
    usage_error("{}", absent.what());
  }
}

}  // namespace bitexact
