#include "conformance/cli/stream_command.h"

#include "conformance/system/text.h"

namespace bitexact::cli {

void StreamCommand::declare(Arguments& arguments) {
  arguments.text("IN", "", Occurs::once, input_path_,
                 "An H.264 or HEVC byte stream, a container such as MP4, or - for standard input");
  declare_own(arguments);
  arguments.flag("--strict", strict_, "Treat harmless lapses from the standard as errors");
  arguments.limits(limits_);
}

int StreamCommand::run() {
  StreamFile input(input_path_);
  if (input.is_at(output_path_)) usage_error("{}: the output would overwrite the input", input.name());
  StreamOptions options;
  options.strict = strict_;
  options.limits = limits_;
  options.warn = [&](const std::string& text) {
    print_message(fmt::format("{}: warning: {}", input.name(), text));
  };
  input.tell = options.warn;
  try {
    process(input, options);
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::usage) throw;
    throw Error(error.kind(), fmt::format("{}: {}", input.name(), error.what()));
  }
  return exit_code_;
}

}  // namespace bitexact::cli
