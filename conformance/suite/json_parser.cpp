#include "conformance/suite/json_parser.h"

#include <set>

#include <deque>
#include <istream>
#include <nlohmann/json.hpp>
#include "codec/bits/error.h"
#include "conformance/system/text_file.h"

namespace bitexact {
namespace {

constexpr size_t kDeepest = 64;
constexpr size_t kTextBytesForAValue = 16;

// The library's own builder looks each key up among all before it.
class DocumentBuilder final : public nlohmann::json_sax<Json>, private std::streambuf {
 public:
  // With a `wanted` place it builds nothing, and stops there.
  DocumentBuilder(std::string_view text, std::string name, const std::string* wanted)
      : name_(std::move(name)), wanted_(wanted) {
    char* start = const_cast<char*>(text.data());
    setg(start, start, start + text.size());
  }

  // False if it stopped early.
  bool run() {
    std::istream input(this);
    return Json::sax_parse(input, this);
  }

  // The parser may have read one character past a number.
  size_t line() const {
    size_t count = 1;
    for (const char* at = eback(); at + 1 < gptr(); ++at)
      count += *at == '\n' || (*at == '\r' && at[1] != '\n') ? 1 : 0;
    return count;
  }

  bool null() override { return add(nullptr); }
  bool boolean(bool value) override { return add(value); }
  bool number_integer(number_integer_t value) override { return add(value); }
  bool number_unsigned(number_unsigned_t value) override { return add(value); }
  bool number_float(number_float_t value, const string_t& /*text*/) override { return add(value); }
  bool string(string_t& value) override { return add(value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(size_t /*size*/) override { return open(false); }
  bool start_array(size_t /*size*/) override { return open(true); }
  bool end_array() override { return close(std::move(levels_.back().values)); }

  bool key(string_t& key) override {
    Level& level = levels_.back();
    const auto [kept, is_new] = level.keys.insert(key);
    if (!is_new)
      usage_error("{}: line {}: the key {} stands twice in one object", name_, line(), Json(key).dump());
    level.order.push_back(&*kept);
    return true;
  }

  bool end_object() override {
    Level& level = levels_.back();
    Json::object_t members;
    members.reserve(level.values.size());
    for (size_t i = 0; i < level.values.size(); ++i)
      members.emplace_back(*level.order[i], std::move(level.values[i]));
    return close(std::move(members));
  }

  bool parse_error(size_t /*position*/, const std::string& /*token*/, const Json::exception& error) override {
    const std::string_view message = error.what();
    usage_error("{}: {}", name_, message.substr(message.find("] ") + 2, 300));
  }

  Json document;

 private:
  struct Level {
    bool is_list = false;
    size_t place_length = 0;
    size_t count = 0;
    Json::array_t values{};
    std::set<std::string> keys{};
    std::vector<const std::string*> order{};
  };

  bool begin_value() {
    if (++values_ > most_values_)
      usage_error("{}: it is past the limit of {} values{}", name_, most_values_, kRaisingTextLimit);
    if (wanted_ == nullptr) return true;
    if (!levels_.empty()) {
      Level& level = levels_.back();
      place_.resize(level.place_length);
      place_ += level.is_list ? fmt::format("[{}]", level.count++)
                              : (place_.empty() ? "" : ".") + *level.order.back();
    }
    return place_ != *wanted_;
  }

  bool store(Json value) {
    if (wanted_ == nullptr)
      (levels_.empty() ? document : levels_.back().values.emplace_back()) = std::move(value);
    return true;
  }

  bool add(Json value) { return begin_value() && store(std::move(value)); }

  bool open(bool is_list) {
    if (!begin_value()) return false;
    if (levels_.size() == kDeepest) usage_error("{}: line {}: values are nested too deeply", name_, line());
    levels_.push_back({is_list, place_.size()});
    return true;
  }

  bool close(Json value) {
    levels_.pop_back();
    return store(std::move(value));
  }

  std::string name_;
  const std::string* wanted_;
  std::string place_;
  std::deque<Level> levels_;
  size_t values_ = 0;
  size_t most_values_ = most_text_bytes() / kTextBytesForAValue;
};

}  // namespace

Json parse_json(std::string_view text, const std::string& name) {
  DocumentBuilder builder(text, name, nullptr);
  builder.run();
  return std::move(builder.document);
}

size_t line_of_value(std::string_view text, const std::string& place) {
  DocumentBuilder builder(text, "", &place);
  return builder.run() ? 0 : builder.line();
}

}  // namespace bitexact
