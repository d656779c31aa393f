// The only file that sees CLI11.
#include <CLI/CLI.hpp>

#include "conformance/cli/command.h"
#include "conformance/system/files.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

struct Entry {
  const char* name;
  std::unique_ptr<Command> (*make)();
  const char* summary;
};

constexpr Entry kCommands[] = {
    {"verify", verify_command, "Run decoders over vectors, and give a verdict for each"},
    {"generate", generate_command, "Make random valid streams, as a suite"},
    {"decode", decode_command, "Check a stream, and write its pictures or their MD5"},
    {"trace", trace_command, "Print every syntax element of a stream"},
    {"recode", recode_command, "Read a stream's syntax and write it again"},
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

int run(int argc, char** argv) {
  CLI::App app("Conformance and fuzz-testing suite for H.264 and HEVC decoders", "bitexact");
  app.set_version_flag("--version", "bitexact " BITEXACT_VERSION);
  app.footer(
      "Exit codes: 0 all held, 1 a check failed or a stream is invalid, 2 a wrong call or set-up,\n"
      "3 the stream needs something that bitexact does not support.");
  app.require_subcommand(0, 1);
  std::map<const CLI::App*, std::unique_ptr<Command>> commands;
  for (const Entry& entry : kCommands) {
    CLI::App* subcommand = app.add_subcommand(entry.name, entry.summary);
    ParsedArguments arguments(*subcommand);
    (commands[subcommand] = entry.make())->declare(arguments);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& help_or_version) {
    OutputFile output("-");
    app.exit(help_or_version, output.stream());
    output.commit();
    return 0;
  } catch (const CLI::ParseError& error) {
    usage_error("bitexact: {} (see --help)", error.what());
  }
  if (app.get_subcommands().empty()) usage_error("bitexact: a command is needed (see --help)");
  return commands.at(app.get_subcommands().front())->run();
}

}  // namespace
}  // namespace bitexact::cli

int main(int argc, char** argv) {
  using namespace bitexact;
  try {
    watch_for_interrupts();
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
