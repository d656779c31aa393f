#include "conformance/suite/json_file.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "codec/bits/error.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

// Refuses what the parser would let through: a key that stands twice, of which it would drop one, and nesting
// deep enough to overflow the stack when the document is written again. It keeps no object, because the
// parser's time with a callback grows with the square of a list's length.
class Guard {
 public:
  explicit Guard(const Path& path) : file_(path.string()) {}

  bool operator()(int depth, Json::parse_event_t event, const Json& parsed) {
    if (depth > 64) usage_error("{}: values are nested too deeply", file_);
    if (event == Json::parse_event_t::object_start) keys_.emplace_back();
    if (event == Json::parse_event_t::object_end) keys_.pop_back();
    if (event == Json::parse_event_t::key && !keys_.back().insert(parsed.get<std::string>()).second)
      usage_error("{}: the key {} stands twice in one object", file_, parsed.dump());
    return event != Json::parse_event_t::object_end;
  }

 private:
  std::string file_;
  std::vector<std::set<std::string>> keys_;
};

Json parse(const Path& path) {
  const std::string text = read_text_file(path);
  if (text.find_first_not_of(" \t\r\n") == std::string::npos)
    usage_error("{}: the file is empty", path.string());
  try {
    std::ignore = Json::parse(text, Guard(path));
    return Json::parse(text);
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    usage_error("{}: {}", path.string(), message.substr(message.find("] ") + 2, 300));
  }
}

}  // namespace

Json new_document(const JsonFormat& format) { return {{"format", format.name}, {"version", format.version}}; }

Json read_document(const Path& path, const JsonFormat& format) {
  Json document = parse(path);
  const JsonValue root(document, path);
  if (!document.contains("format") || document["format"] != format.name)
    usage_error(R"({}: its "format" is not "{}")", path.string(), format.name);
  const int64_t version = root["version"].integer(0, std::numeric_limits<int>::max());
  if (version != format.version)
    usage_error("{}: this is version {} of its format, and this bitexact reads version {}", path.string(),
                version, format.version);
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
  for (const Json& item : *value_)
    values.push_back({item, file_, fmt::format("{}[{}]", place_, values.size())});
  return values;
}

std::string JsonValue::text() const {
  if (!value_->is_string()) reject("is not a string");
  return value_->get<std::string>();
}

bool JsonValue::boolean() const {
  if (!value_->is_boolean()) reject("is neither true nor false");
  return value_->get<bool>();
}

std::string JsonValue::optional_text(const char* key) const { return has(key) ? (*this)[key].text() : ""; }

std::vector<JsonValue> JsonValue::optional_items(const char* key) const {
  return has(key) ? (*this)[key].items() : std::vector<JsonValue>();
}

// Some tools write 8 as 8.0.
int64_t JsonValue::integer(int64_t least, int64_t most) const {
  if (!value_->is_number() || *value_ < least || *value_ > most || *value_ != value_->get<int64_t>())
    reject(fmt::format("is not a whole number from {} to {}", least, most));
  return value_->get<int64_t>();
}

void JsonValue::reject(std::string_view fault) const {
  const std::string shown = value_->is_primitive() ? fmt::format(" ({})", value_->dump().substr(0, 80)) : "";
  usage_error("{}: {}{} {}", file_, place_.empty() ? "the file" : place_, shown, fault);
}

}  // namespace bitexact
