#include "conformance/run/decoder.h"

#include <unistd.h>

#include <set>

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

// A device may have one standard and lack the other.
void drop_absent_codecs(Decoder& decoder) {
  std::map<Words, ProcessResult> answers;
  std::map<Codec, Support> present;
  for (const auto& [codec, support] : decoder.description.codecs) {
    if (!support.probe.empty() && !answers.contains(support.probe))
      answers[support.probe] = ask(decoder, support.probe);
    const ProcessResult& answer = answers[support.probe];
    if (answer.ending == ProcessResult::Ending::exit && answer.code == 0) present.emplace(codec, support);
  }
  const Words& first = decoder.description.codecs.begin()->second.probe;
  if (present.empty()) failed(decoder.description, first, answers[first]);
  decoder.description.codecs = present;
}

Decoder made_ready(Decoder decoder) {
  DecoderDescription& description = decoder.description;
  if (decoder.is_wrapped()) locate(description.wrapper, description, false);
  for (auto& [codec, support] : description.codecs)
    locate(support.command, description, decoder.is_wrapped());
  drop_absent_codecs(decoder);
  decoder.version = ask_version(decoder);
  decoder.set_reset(description.reset);
  return decoder;
}

// Those that are found on the PATH take each other's places, so that they stand in its order.
void sort_by_path(std::vector<Decoder>& decoders) {
  const std::vector<std::string> folders = program_folders();
  std::vector<size_t> places;
  std::multimap<std::ptrdiff_t, Decoder> by_folder;
  for (size_t i = 0; i < decoders.size(); ++i) {
    const Path name = program_of(decoders[i].description);
    const auto folder = std::ranges::find_if(
        folders, [&](const std::string& one) { return !find_program(Path(".") / one / name).empty(); });
    if (decoders[i].is_wrapped() || name.has_parent_path() || folder == folders.end()) continue;
    places.push_back(i);
    by_folder.emplace(folder - folders.begin(), decoders[i]);
  }
  auto place = places.begin();
  for (const auto& [folder, decoder] : by_folder) decoders[*place++] = decoder;
}

// A file that the call merely names may be a log, which changes all the time.
Path program_or_script(const std::string& word) {
  if (Path program = find_program(word); !program.empty()) return program;
  std::error_code absent;
  const Words scripts{".bash", ".dll", ".exe", ".jar", ".js", ".mjs",
                      ".pl",   ".py",  ".rb",  ".sh",  ".so", ".wasm"};
  if (!is_regular_file(Path(word), absent) || access(word.c_str(), R_OK) != 0) return {};
  const bool is_code = contains<std::string>(scripts, Path(word).extension()) ||
                       InputFile("." / Path(word)).peek(2) == "#!" ||
                       InputFile("." / Path(word)).peek(4) == "\177ELF";
  return is_code ? "." / Path(word) : Path();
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
  sort_by_path(decoders);
  return decoders;
}

}  // namespace

std::string Decoder::program_md5() const {
  std::string line = joined(description.wrapper, " ");
  Words words = description.wrapper;
  for (const auto& [codec, support] : description.codecs) {
    words.insert(words.end(), support.command.begin(), support.command.end());
    line += ' ' + joined(support.command, " ");
  }
  // A word may be a shell's whole line.
  std::ranges::replace_if(
      line, [](char c) { return std::string_view("\t\n\"';|&()=").find(c) != std::string_view::npos; }, ' ');
  std::ranges::move(split_at(line, ' '), std::back_inserter(words));
  std::set<Path> files;
  for (const std::string& word : std::set(words.begin(), words.end())) files.insert(program_or_script(word));
  std::set<std::string> md5s{md5_of(description.text)};
  for (const Path& file : files)
    if (access(file.c_str(), R_OK) == 0) md5s.insert(md5_of_file(file));
  return md5_of(joined({md5s.begin(), md5s.end()}));
}

void Decoder::set_reset(Words command) {
  try {
    if (!command.empty()) locate(command, description, false);
  } catch (const Absent& absent) {
    usage_error("the reset command of {}: {}", name(), absent.what());
  }
  description.reset = std::move(command);
}

ProcessCall Decoder::call(const Words& command, double timeout_seconds) const {
  // If the remote shell became the decoder, ssh would give 255 for its death too.
  const bool by_ssh = is_wrapped() && Path(description.wrapper.front()).filename() == "ssh" &&
                      description.wrapper.back() == "{command}";
  Words words = filled_in(description.wrapper, {{"command", shell_line(command) + (by_ssh ? "; exit" : "")}});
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
