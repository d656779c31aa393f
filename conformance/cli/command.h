// A command of the program: one file that declares its arguments and runs it, and a row in main.cpp.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "codec/picture/pixel_format.h"
#include "codec/stream.h"
#include "conformance/system/text.h"

namespace bitexact::cli {

enum class Occurs { optional, once, repeated };

template <class Number>
Number parse_number(const std::string& word, Number least, Number most) {
  const std::optional<Number> value = decimal<Number>(word);
  if (value && *value >= least && *value <= most) return *value;
  usage_error("'{}' is not a number from {} to {}", word, least, most);
}

// Keeps the parser, and the time that it takes to compile, out of the commands' files.
// A name such as "-o,--output" makes an option, and one without a dash a positional argument.
class Arguments {
 public:
  // May throw a usage error, which gets the argument's name before it.
  using Setter = std::function<void(const std::string&)>;

  virtual ~Arguments() = default;
  virtual void flag(const char* name, bool& value, const char* help) = 0;
  virtual void add(const char* name, const char* placeholder, Occurs occurs, const Setter& set,
                   const char* help) = 0;

  void text(const char* name, const char* placeholder, Occurs occurs, std::string& value, const char* help);
  void codec(Occurs occurs, std::optional<Codec>& value, const char* help);
  void pixel_format(const char* name, std::optional<PixelFormat>& value, const char* help);
  void variants(const char* name, Occurs occurs, Variants& value, const char* help);
  void edition(std::optional<int>& value, const char* help);
  // An option for each.
  void limits(Limits& value);

  // Of strings or paths.
  template <class Value>
  void list(const char* name, const char* placeholder, std::vector<Value>& values, const char* help) {
    const auto append = [&values](const std::string& word) { values.emplace_back(word); };
    add(name, placeholder, Occurs::repeated, append, help);
  }

  template <class Number>
  void number(const char* name, const char* placeholder, Occurs occurs, Number& value, Number least,
              Number most, const char* help) {
    const auto set = [&value, least, most](const std::string& word) {
      value = parse_number(word, least, most);
    };
    add(name, placeholder, occurs, set, help);
  }
};

class Command {
 public:
  virtual ~Command() = default;
  virtual void declare(Arguments& arguments) = 0;
  // Returns the exit code, or throws an Error.
  virtual int run() = 0;
};

std::unique_ptr<Command> campaign_command();
std::unique_ptr<Command> coverage_command();
std::unique_ptr<Command> decode_command();
std::unique_ptr<Command> decoders_command();
std::unique_ptr<Command> encode_command();
std::unique_ptr<Command> export_command();
std::unique_ptr<Command> gain_command();
std::unique_ptr<Command> generate_command();
std::unique_ptr<Command> manual_command();
std::unique_ptr<Command> merge_command();
std::unique_ptr<Command> recode_command();
std::unique_ptr<Command> reduce_command();
std::unique_ptr<Command> trace_command();
std::unique_ptr<Command> verify_command();

}  // namespace bitexact::cli
