// The only file that sees CLI11.
#include <CLI/CLI.hpp>

#include "conformance/cli/manual.h"
#include "conformance/system/process.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

constexpr Entry kCommands[] = {
    {"verify", verify_command, "Run decoders over vectors, and give a verdict for each"},
    {"merge", merge_command, "Join the shards of a run or a campaign"},
    {"campaign", campaign_command, "Run a decoder on fresh random streams, and group its failures"},
    {"reduce", reduce_command, "Shrink a stream on which a decoder fails"},
    {"decoders", decoders_command, "List the described decoders, and which are found"},
    {"export", export_command, "Write vectors as test suites for Fluster"},
    {"generate", generate_command, "Make random valid streams, as a suite"},
    {"coverage", coverage_command, "Say what streams exercise, and what they miss"},
    {"decode", decode_command, "Check a stream, and write its pictures or their MD5"},
    {"encode", encode_command, "Encode Y4M or raw video as a stream"},
    {"trace", trace_command, "Print every syntax element of a stream"},
    {"recode", recode_command, "Read a stream's syntax and write it again"},
    {"gain", gain_command, "Measure what a syntax variant saves, on streams or clips"},
    {"manual", manual_command, "Print the man page or the shell completion"},
};

class ParsedArguments final : public Arguments {
 public:
  explicit ParsedArguments(CLI::App& app) : app_(app) {}

  void flag(const char* name, bool& value, const char* help) override { app_.add_flag(name, value, help); }

  void add(const char* name, const char* placeholder, Occurs occurs, const Setter& set,
           const char* help) override {
    const auto set_each = [name, set](const CLI::results_t& words) {
      try {
        for (const std::string& word : words) {
          if (word.empty()) usage_error("the value is empty");
          set(word);
        }
      } catch (const Error& error) {
        usage_error("{}: {}", name, error.what());
      }
      return true;
    };
    CLI::Option* option = app_.add_option(name, CLI::callback_t(set_each), help);
    option->type_name(placeholder)->required(occurs == Occurs::once);
    if (occurs != Occurs::repeated) return;
    option->take_all();
    if (option->get_positional()) option->expected(0, -1)->allow_extra_args();
  }

 private:
  CLI::App& app_;
};

// False if the call asked only for help or the version, which is then printed.
bool parse(CLI::App& app, int argc, char** argv) {
  app.footer(std::string("Exit codes: ") + kExitCodes);
  try {
    app.parse(argc, argv);
    return true;
  } catch (const CLI::Success& help_or_version) {
    OutputFile output("-");
    app.exit(help_or_version, output.stream());
    output.commit();
    return false;
  } catch (const CLI::ParseError& error) {
    usage_error("{}: {} (see --help)", app.get_name(), error.what());
  }
}

// A command has a parser of its own, since a CLI11 subcommand would hand what follows "--" to its parent.
int run_command(const Entry& entry, int argc, char** argv) {
  CLI::App app(entry.summary, fmt::format("bitexact {}", entry.name));
  ParsedArguments arguments(app);
  const std::unique_ptr<Command> command = entry.make();
  command->declare(arguments);
  return parse(app, argc, argv) ? command->run() : 0;
}

// A destructor may need memory too, as that of a JSON document does.
[[noreturn]] void end_if_out_of_memory() {
  try {
    if (const std::exception_ptr failure = std::current_exception()) std::rethrow_exception(failure);
  } catch (const std::bad_alloc&) {
    std::fputs("bitexact: out of memory\n", stderr);
    std::_Exit(static_cast<int>(ErrorKind::usage));
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
  }
  std::abort();
}

int run(int argc, char** argv) {
  CLI::App app(kPurpose, "bitexact");
  app.set_version_flag("--version", name_and_version());
  for (const Entry& entry : kCommands) {
    if (argc > 1 && std::string_view(argv[1]) == entry.name) return run_command(entry, argc - 1, argv + 1);
    app.add_subcommand(entry.name, entry.summary);
  }
  if (parse(app, std::min(argc, 2), argv)) usage_error("bitexact: a command is needed (see --help)");
  return 0;
}

}  // namespace

std::span<const Entry> commands() { return kCommands; }

const char* name_and_version() { return "bitexact " BITEXACT_VERSION; }

}  // namespace bitexact::cli

int main(int argc, char** argv) {
  using namespace bitexact;
  std::set_terminate(cli::end_if_out_of_memory);
  try {
    watch_for_interrupts();
    if (argc > 0) note_own_name(argv[0]);
    return cli::run(argc, argv);
  } catch (const Error& error) {
    print_message(error.what());
    return static_cast<int>(error.kind());
  } catch (const std::bad_alloc&) {
    std::fputs("bitexact: out of memory\n", stderr);
  } catch (const std::exception& error) {
    print_message(std::string("bitexact: ") + error.what());
  }
  return static_cast<int>(ErrorKind::usage);
}
