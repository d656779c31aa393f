#include "conformance/cli/stream_command.h"

namespace bitexact::cli {
namespace {

class Recode final : public StreamCommand {
  void declare_own(Arguments& arguments) override {
    arguments.text("-o,--output", "OUT", Occurs::once, output_path_, "The new stream; - is standard output");
    arguments.variants("--variant", Occurs::optional, target_, "The syntax to write (default: standard)");
  }

  void process(StreamFile& input, const StreamOptions& options) override {
    OutputFile output(output_path_);
    recode(input.stream(), options, output.stream(), target_);
    output.commit();
  }

  Variants target_;
};

}  // namespace

std::unique_ptr<Command> recode_command() { return std::make_unique<Recode>(); }

}  // namespace bitexact::cli
