#include "conformance/suite/json_file.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "conformance/system/text.h"
#include "conformance/system/text_file.h"

namespace bitexact {
namespace {

// Walks a text, and knows the line and the place of each value. It refuses what the parser would let through:
// a key that stands twice, of which it would drop one, and nesting deep enough to overflow the stack when the
// document is written again.
class Walk {
 public:
  Walk(const std::string& text, std::string file) : text_(text), input_(text), file_(std::move(file)) {}

  // Returns the line on which the value at `place` begins, or 0.
  int run(const std::optional<std::string>& place = {}) {
    int found = 0;
    std::ignore = Json::parse(input_, [&](int /*depth*/, Event event, const Json& parsed) {
      const bool begins =
          event == Event::object_start || event == Event::array_start || event == Event::value;
      if (begins && !levels_.empty()) ++levels_.back().values;
      if (begins && found == 0 && place && place == this->place()) found = line();
      follow(event, parsed);
      return event != Event::object_end;  // with objects kept, time grows with the square of a list's length
    });
    return found;
  }

 private:
  using Event = Json::parse_event_t;

  struct Level {
    bool is_list = false;
    size_t values = 0;
    std::string key{};
    std::set<std::string> keys{};
  };

  void follow(Event event, const Json& parsed) {
    if (event == Event::object_start || event == Event::array_start)
      levels_.push_back({event == Event::array_start});
    if (event == Event::object_end || event == Event::array_end) levels_.pop_back();
    if (levels_.size() > 64) usage_error("{}: line {}: values are nested too deeply", file_, line());
    if (event != Event::key) return;
    Level& level = levels_.back();
    level.key = parsed.get<std::string>();
    if (!level.keys.insert(level.key).second)
      usage_error("{}: line {}: the key {} stands twice in one object", file_, line(), parsed.dump());
  }

  // As JsonValue spells it.
  std::string place() const {
    std::string text;
    for (const Level& level : levels_)
      text += level.is_list ? fmt::format("[{}]", level.values - 1) : (text.empty() ? "" : ".") + level.key;
    return text;
  }

  // The parser may have read one character past a number.
  int line() {
    const std::streamoff read = input_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    return static_cast<int>(lines_of(std::string_view(text_).substr(0, read)).size());
  }

  const std::string& text_;
  std::istringstream input_;
  std::string file_;
  std::vector<Level> levels_;
};

// A document keeps no lines, so the file is read again. Empty if that cannot be done.
std::string line_words(const std::string& file, const std::string& place) {
  try {
    const int line = is_regular_file(Path(file)) ? Walk(read_text_file(file), file).run(place) : 0;
    return line > 0 ? fmt::format("line {}: ", line) : "";
  } catch (const std::exception&) {
    return {};
  }
}

}  // namespace

Json read_json(const Path& path) {
  const std::string text = read_text_file(path);
  if (trimmed(text).empty()) usage_error("{}: the file is empty", path.string());
  try {
    Walk(text, path.string()).run();
    return Json::parse(text);
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    usage_error("{}: {}", path.string(), message.substr(message.find("] ") + 2, 300));
  }
}

Json new_document(const JsonFormat& format) { return {{"format", format.name}, {"version", format.version}}; }

void check_format(const Json& document, const Path& path, const JsonFormat& format) {
  const JsonValue root(document, path);
  if (!document.contains("format") || document["format"] != format.name)
    usage_error(R"({}: its "format" is not "{}")", path.string(), format.name);
  const int64_t version = root["version"].integer(0, std::numeric_limits<int>::max());
  if (version != format.version)
    usage_error("{}: this is version {} of its format, and this bitexact reads version {}", path.string(),
                version, format.version);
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
  usage_error("{}: {}{}{} {}", file_, line_words(file_, place_), place_.empty() ? "the file" : place_, shown,
              fault);
}

}  // namespace bitexact
