#include "conformance/cli/manual.h"

#include <algorithm>

#include "conformance/run/decoder.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

struct Argument {
  bool is_option() const { return names[0].starts_with('-'); }

  std::vector<std::string> names;
  std::string placeholder;  // empty for a flag
  Occurs occurs;
  std::string help;
};

std::vector<Argument> arguments_of(const Entry& entry) {
  struct Collector final : Arguments {
    void flag(const char* name, bool& /*value*/, const char* help) override {
      add(name, "", Occurs::optional, {}, help);
    }
    void add(const char* name, const char* placeholder, Occurs occurs, const Setter& /*set*/,
             const char* help) override {
      all.push_back({split_at_commas(name), placeholder, occurs, help});
    }
    std::vector<Argument> all;
  } collector;
  entry.make()->declare(collector);
  return collector.all;
}

// Text that roff leaves as it is, so that it can be searched for and pasted into a shell.
std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    switch (c) {
      case '\\': escaped += "\\e"; break;
      case '-': escaped += "\\-"; break;
      case '\'': escaped += "\\(aq"; break;
      case '\n': escaped += ' '; break;
      default: escaped += c;
    }
  }
  return escaped;
}

std::string usage_of(const Argument& argument, const std::string& names) {
  std::string usage = fmt::format("\\f{}{}\\fR", argument.is_option() ? 'B' : 'I', roff(names));
  if (!argument.placeholder.empty()) usage += fmt::format(" \\fI{}\\fR", roff(argument.placeholder));
  return argument.occurs == Occurs::repeated ? usage + " ..." : usage;
}

std::string man_section(const Entry& entry) {
  std::string synopsis;
  std::string list;
  for (const Argument& argument : arguments_of(entry)) {
    const std::string usage = usage_of(argument, argument.names[0]);
    if (argument.occurs == Occurs::once)
      synopsis += ' ' + usage;
    else if (!argument.is_option())
      synopsis += " [" + usage + ']';
    list += fmt::format(".TP\n{}\n{}\n", usage_of(argument, joined(argument.names)), roff(argument.help));
  }
  return fmt::format(".SS {0}\n\\fBbitexact {0}\\fR{1} [\\fIoptions\\fR]\n.PP\n{2}.\n{3}", entry.name,
                     synopsis, roff(entry.summary), list);
}

std::string man_page() {
  std::string sections;
  for (const Entry& entry : commands()) sections += man_section(entry);
  return fmt::format(R"(.TH BITEXACT 1 "" "{}" "User Commands"
.nh
.ad l
.SH NAME
bitexact \- {}
.SH SYNOPSIS
\fBbitexact\fR \fIcommand\fR [\fIarguments\fR]
.SH COMMANDS
{}.SH "EXIT STATUS"
{}
.SH "SEE ALSO"
The full manual is in \fIshare/doc/bitexact\fR, below the folder that bitexact is installed in.
)",
                     name_and_version(), kPurpose, sections, roff(kExitCodes));
}

// The words that an argument takes, where they are known: "h264|hevc" lists its own.
std::string choices_of(const Argument& argument) {
  if (argument.names[0] == "--decoder" || argument.names[0] == "--confirm")
    return joined(decoder_names(), " ");
  std::string words = argument.placeholder;
  if (words != lower_case(words) || words.find('|') == std::string::npos) return {};
  std::ranges::replace(words, '|', ' ');
  return words;
}

// Where it offers nothing, the shell offers files.
std::string bash_completion() {
  std::vector<std::string> names;
  std::string values;
  std::string options;
  for (const Entry& entry : commands()) {
    names.emplace_back(entry.name);
    std::string words = "--help";
    for (const Argument& argument : arguments_of(entry)) {
      const std::string choices = choices_of(argument);
      if (argument.is_option()) words += ' ' + joined(argument.names, " ");
      if (!choices.empty())
        values += fmt::format("    *:{}:{}:*) words='{}' ;;\n", entry.name,
                              argument.is_option() ? argument.names.back() : entry.name, choices);
    }
    options += fmt::format("    *:{}:*:-*) words='{}' ;;\n", entry.name, words);
  }
  return fmt::format(R"(# shellcheck shell=bash
_bitexact() {{
  local words=
  case $COMP_CWORD:${{COMP_WORDS[1]}}:$3:$2 in
    1:*) words='{} --help --version' ;;
{}{}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _bitexact bitexact
)",
                     joined(names, " "), options, values);
}

class Manual final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.text("FORM", "man|bash", Occurs::once, form_, "The man page, or the completion for bash");
    arguments.text("-o,--output", "OUT", Occurs::optional, path_, "A file for it (default: standard output)");
  }

  int run() override {
    if (form_ != "man" && form_ != "bash") usage_error("'{}' is neither man nor bash", form_);
    write_file(path_, form_ == "man" ? man_page() : bash_completion());
    return 0;
  }

 private:
  std::string form_;
  std::string path_ = "-";
};

}  // namespace

std::unique_ptr<Command> manual_command() { return std::make_unique<Manual>(); }

}  // namespace bitexact::cli
