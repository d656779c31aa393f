#include "conformance/suite/json_file.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "conformance/system/text.h"
#include "conformance/system/text_file.h"

namespace bitexact {
namespace {

// A document keeps no lines, so the file is read again. Empty if that cannot be done.
std::string line_words(const std::string& file, const std::string& place) {
  try {
    const size_t line = is_regular_file(Path(file)) ? line_of_value(read_text_file(file), place) : 0;
    return line > 0 ? fmt::format("line {}: ", line) : "";
  } catch (const std::exception&) {
    return {};
  }
}

}  // namespace

Json read_json(const Path& path) {
  try {
    const std::string text = read_text_file(path);
    if (trimmed(text).empty()) usage_error("{}: the file is empty", path.string());
    return parse_json(text, path.string());
  } catch (const std::bad_alloc&) {
    system_failure(path.string(), "read", ENOMEM);
  }
}

Json new_document(const JsonFormat& format) { return {{"format", format.name}, {"version", format.version}}; }

void check_format(const Json& document, const Path& path, const JsonFormat& format) {
  const JsonValue root(document, path);
  if (!document.contains("format") || document["format"] != format.name)
    usage_error(R"({}: its "format" is not "{}")", path.string(), format.name);
  const int64_t version = root["version"].integer(0, std::numeric_limits<int>::max());
  if (version < 1 || version > format.version)
    usage_error("{}: this is version {} of its format, and this bitexact reads {}version {}", path.string(),
                version, format.version > 1 ? "up to " : "", format.version);
}

Json read_document(const Path& path, const JsonFormat& format) {
  Json document = read_json(path);
  check_format(document, path, format);
  return document;
}

void write_document(const Path& path, const Json& document) { write_file(path, document.dump(2) + '\n'); }

bool JsonValue::has(const char* key) const { return value_->contains(key) && !value_->at(key).is_null(); }

JsonValue JsonValue::operator[](const char* key) const {
  if (!value_->is_object()) reject("is not an object");
  if (!has(key)) reject(fmt::format(R"(has no "{}")", key));
  return {value_->at(key), file_, place_.empty() ? key : fmt::format("{}.{}", place_, key)};
}

std::vector<JsonValue> JsonValue::items() const {
  if (!value_->is_array()) reject("is not a list");
  std::vector<JsonValue> values;
  values.reserve(value_->size());
  for (const Json& item : *value_)
    values.push_back({item, file_, fmt::format("{}[{}]", place_, values.size())});
  return values;
}

std::string JsonValue::text() const {
  if (!value_->is_string()) reject("is not a string");
  return value_->get<std::string>();
}

std::vector<std::string> JsonValue::texts() const {
  std::vector<std::string> words;
  for (const JsonValue& item : items()) words.push_back(item.text());
  return words;
}

Codec JsonValue::codec() const {
  const std::optional<Codec> named = codec_named(lower_case(text()));
  if (!named) reject("is neither h264 nor hevc");
  return *named;
}

bool JsonValue::boolean() const {
  if (!value_->is_boolean()) reject("is neither true nor false");
  return value_->get<bool>();
}

std::string JsonValue::md5() const {
  std::string digits = lower_case(std::string(trimmed(text())));
  if (digits.size() != 32 || digits.find_first_not_of("0123456789abcdef") != std::string::npos)
    reject("is not an MD5 of 32 hexadecimal digits");
  return digits;
}

Path JsonValue::path_inside(const char* folder) const {
  const std::string name = text();
  Path path = Path(name).lexically_normal();
  if (name.empty() || name.find('\0') != std::string::npos || path.is_absolute() || *path.begin() == "..")
    reject(fmt::format("is not a file inside {}", folder));
  return path;
}

std::string JsonValue::optional_text(const char* key) const { return has(key) ? (*this)[key].text() : ""; }

bool JsonValue::optional_boolean(const char* key) const { return has(key) && (*this)[key].boolean(); }

std::optional<int64_t> JsonValue::optional_count(const char* key) const {
  return has(key) ? std::optional((*this)[key].integer(0, int64_t{1} << 53)) : std::nullopt;
}

std::vector<JsonValue> JsonValue::optional_items(const char* key) const {
  return has(key) ? (*this)[key].items() : std::vector<JsonValue>();
}

std::vector<std::string> JsonValue::optional_texts(const char* key) const {
  return has(key) ? (*this)[key].texts() : std::vector<std::string>();
}

// Some tools write 8 as 8.0.
int64_t JsonValue::integer(int64_t least, int64_t most) const {
  if (!value_->is_number() || *value_ < least || *value_ > most || *value_ != value_->get<int64_t>())
    reject(fmt::format("is not a whole number from {} to {}", least, most));
  return value_->get<int64_t>();
}

void JsonValue::reject(std::string_view fault) const {
  const std::string shown = value_->is_primitive() ? fmt::format(" ({})", value_->dump().substr(0, 80)) : "";
  usage_error("{}: {}{}{} {}", *file_, line_words(*file_, place_), place_.empty() ? "the file" : place_,
              shown, fault);
}

}  // namespace bitexact
