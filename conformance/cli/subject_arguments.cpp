#include "conformance/cli/subject_arguments.h"

#include "conformance/run/catalogue.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

// Notes each option that is given, in the order of their declaration.
class NotedArguments final : public Arguments {
 public:
  NotedArguments(Arguments& arguments, std::string& words) : arguments_(arguments), words_(words) {}

  void flag(const char* name, bool& value, const char* help) override { arguments_.flag(name, value, help); }

  void add(const char* name, const char* placeholder, Occurs occurs, const Setter& set,
           const char* help) override {
    const auto note = [&words = words_, option = split_at_commas(name).back(), set](const std::string& word) {
      words += fmt::format("{}{} {}", words.empty() ? "" : " ", option, shell_word(word));
      set(word);
    };
    arguments_.add(name, placeholder, occurs, note, help);
  }

 private:
  Arguments& arguments_;
  std::string& words_;
};

}  // namespace

void SubjectArguments::declare(Arguments& arguments) {
  NotedArguments noted(arguments, words_);
  decoders_.declare(noted);
  declare_timeout(noted, options_.timeout_seconds);
  decoders_.declare_reset(arguments);
  declare_retries(arguments, options_.retries);
  arguments.number(
      "--tries", "N", Occurs::optional, tries_, 0, 1'000'000'000,
      fmt::format("How often to run the decoder to reduce one stream (default: {})", kDefaultTries).c_str());
}

DecoderUnderTest SubjectArguments::subject() const {
  const std::vector<Decoder> decoders = decoders_.decoders();
  if (decoders.size() != 1) usage_error("name one decoder, with --decoder or --command");
  warn_of_unknown_features(decoders[0].description);
  return {decoders[0], options_};
}

}  // namespace bitexact::cli
