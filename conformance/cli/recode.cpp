#include "conformance/cli/stream_command.h"

namespace bitexact::cli {
namespace {

class Recode final : public StreamCommand {
  void declare_own(Arguments& arguments) override {
    arguments.text("-o,--output", "OUT", Occurs::once, output_path_, "The new stream; - is standard output");
  }

  void process(InputFile& input, const StreamOptions& options) override {
    OutputFile output(output_path_);
    recode(input.stream(), options, output.stream());
    output.commit();
  }
};

}  // namespace

std::unique_ptr<Command> recode_command() { return std::make_unique<Recode>(); }

}  // namespace bitexact::cli
