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

void Arguments::variants(const char* name, Occurs occurs, Variants& value, const char* help) {
  add(
      name, "V,...", occurs, [&value](const std::string& word) { value = Variants::parse(word); }, help);
}

void Arguments::codec(Occurs occurs, std::optional<Codec>& value, const char* help) {
  const auto set = [&value](const std::string& word) {
    value = codec_named(word);
    if (!value) usage_error("'{}' is neither h264 nor hevc", word);
  };
  add("--codec", "h264|hevc", occurs, set, help);
}

void Arguments::pixel_format(const char* name, std::optional<PixelFormat>& value, const char* help) {
  const auto set = [&value](const std::string& word) {
    value = pixel_format_named(word);
    if (!value) usage_error("'{}' is not a planar format such as gray, yuv420p or yuv422p10le", word);
  };
  add(name, "F", Occurs::optional, set, help);
}

}  // namespace bitexact::cli
