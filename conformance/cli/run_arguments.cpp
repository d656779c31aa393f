#include "conformance/cli/run_arguments.h"

#include <set>

#include "conformance/run/command_template.h"
#include "conformance/system/text.h"

namespace bitexact::cli {

void declare_jobs(Arguments& arguments, int& jobs) {
  arguments.number("-j,--jobs", "N", Occurs::optional, jobs, 1, 1024,
                   "How many streams to work on at once (default: one for each processor)");
}

void declare_timeout(Arguments& arguments, double& seconds) {
  arguments.number("--timeout", "SECONDS", Occurs::optional, seconds, 0.001, 1e6,
                   "The time that a decoder gets for one vector (default: 60)");
}

void declare_retries(Arguments& arguments, int& retries) {
  arguments.number("--retries", "N", Occurs::optional, retries, 0, 1000,
                   "How often to run a failure again, to see whether it is steady (default: 0)");
}

void declare_run_options(Arguments& arguments, RunOptions& options) {
  declare_jobs(arguments, options.jobs);
  declare_timeout(arguments, options.timeout_seconds);
}

void declare_shard(Arguments& arguments, Shard& shard, const char* help) {
  const auto set = [&shard](const std::string& word) { shard = Shard::parse(word); };
  arguments.add("--shard", "K/N", Occurs::optional, set, help);
}

void declare_wrapper(Arguments& arguments, Words& wrapper) {
  arguments.add(
      "--wrapper", "PREFIX", Occurs::optional,
      [&wrapper](const std::string& line) { wrapper = split_words(line); },
      "Goes before each call of a decoder: an emulator, or a remote shell as 'ssh HOST {command}'");
}

void DecoderArguments::declare(Arguments& arguments) {
  arguments.list("--decoder", "NAME", names_,
                 fmt::format("A description's .toml file, or one of {}", joined(decoder_names())).c_str());
  arguments.text("--command", "TEMPLATE", Occurs::optional, command_,
                 "Any other decoder, as 'TOOL {input} {output}'; it writes raw planar YUV");
  arguments.add(
      "--command-output", "file|pipe|md5", Occurs::optional,
      [this](const std::string& name) { command_output_ = output_kind_named(name); },
      "How the command gives its output (default: file)");
  declare_wrapper(arguments, wrapper_);
  const auto declare_variants = [this](const std::string& list) {
    for (const std::string& name : split_at_commas(list)) variants_ = variants_ | declared_variants(name);
  };
  if (with_variants_)
    arguments.add("--variant", "V,...|all", Occurs::repeated, declare_variants,
                  "The variants that the decoders read; other variant vectors are left out");
}

void DecoderArguments::declare_reset(Arguments& arguments) {
  arguments.add(
      "--reset", "COMMAND", Occurs::optional, [this](const std::string& line) { reset_ = split_words(line); },
      "Brings a lost target back; it runs here, and returns when the target is up");
}

std::vector<Decoder> DecoderArguments::decoders() const {
  if (command_output_ && command_.empty()) usage_error("--command-output needs --command");
  std::vector<Decoder> decoders = find_decoders(names_, wrapper_);
  if (!command_.empty()) decoders.push_back(command_decoder(command_, wrapper_, command_output_));
  if (!wrapper_.empty() && std::ranges::all_of(decoders, &Decoder::is_own))
    usage_error("--wrapper needs a decoder other than our own, which is built in");
  std::set<std::string> names;
  for (Decoder& decoder : decoders) {
    if (!names.insert(decoder.name()).second) usage_error("two decoders are named {}", decoder.name());
    decoder.description.variants = decoder.description.variants | variants_;
    if (!reset_.empty()) decoder.set_reset(reset_);
  }
  return decoders;
}

}  // namespace bitexact::cli
