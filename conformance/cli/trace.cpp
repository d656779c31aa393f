#include "conformance/report/trace.h"

#include "conformance/cli/stream_command.h"

namespace bitexact::cli {
namespace {

class Trace final : public StreamCommand {
  void declare_own(Arguments& arguments) override {
    arguments.flag("--bins", bins_, "Print each CABAC bin too, before its element");
    arguments.flag("--json", json_, "Print JSON Lines");
  }

  void process(StreamFile& input, const StreamOptions& options) override {
    OutputFile output("-");
    const auto tracer = json_ ? json_tracer(output, bins_) : text_tracer(output, bins_);
    trace(input.stream(), options, *tracer);
    output.commit();
  }

  bool bins_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> trace_command() { return std::make_unique<Trace>(); }

}  // namespace bitexact::cli
