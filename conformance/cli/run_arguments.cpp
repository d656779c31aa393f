#include "conformance/cli/run_arguments.h"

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

void declare_run_options(Arguments& arguments, RunOptions& options) {
  declare_jobs(arguments, options.jobs);
  declare_timeout(arguments, options.timeout_seconds);
}

void DecoderArguments::declare(Arguments& arguments) {
  arguments.list("--decoder", "NAME", names_,
                 fmt::format("A decoder, of {}", joined(decoder_names())).c_str());
  arguments.text("--command", "TEMPLATE", Occurs::optional, command_,
                 "Any other decoder, as 'TOOL {input} {output}'; it writes raw planar YUV");
  const auto declare_variants = [this](const std::string& list) {
    for (const std::string& name : split_at_commas(list))
      variants_ = variants_ | (name == "all" ? Variants::every() : Variants::parse(name));
  };
  if (with_variants_)
    arguments.add("--variant", "V,...|all", Occurs::repeated, declare_variants,
                  "The variants that the decoders read; other variant vectors are left out");
}

std::vector<Decoder> DecoderArguments::decoders() const {
  std::vector<Decoder> decoders = find_decoders(names_);
  if (!command_.empty()) decoders.push_back(command_decoder(command_));
  for (Decoder& decoder : decoders) decoder.description.variants = decoder.description.variants | variants_;
  return decoders;
}

}  // namespace bitexact::cli
