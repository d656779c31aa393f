#include "conformance/cli/command.h"

namespace bitexact::cli {

void Arguments::text(const char* name, const char* placeholder, Occurs occurs, std::string& value,
                     const char* help) {
  add(
      name, placeholder, occurs, [&value](const std::string& word) { value = word; }, help);
}

void Arguments::list(const char* name, const char* placeholder, std::vector<std::string>& values,
                     const char* help) {
  add(
      name, placeholder, Occurs::repeated, [&values](const std::string& word) { values.push_back(word); },
      help);
}

void Arguments::codec(Occurs occurs, std::optional<Codec>& value, const char* help) {
  const auto set = [&value](const std::string& word) {
    value = codec_named(word);
    if (!value) usage_error("'{}' is neither h264 nor hevc", word);
  };
  add("--codec", "h264|hevc", occurs, set, help);
}

}  // namespace bitexact::cli
