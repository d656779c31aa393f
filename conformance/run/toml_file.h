// Reading TOML, so that each fault is a usage error that gives its line and key.
#pragma once

#include <toml++/toml.h>

#include <set>

#include "conformance/run/command_template.h"
#include "conformance/run/description.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact::toml_file {

// toml++ follows dotted keys by recursion, with no limit of its own.
inline constexpr int kMostDotsInALine = 200;
inline constexpr size_t kMostValueBytes = 256;
inline constexpr size_t kMostCommandBytes = 1 << 18;

[[noreturn]] inline void fault_at(size_t line, std::string_view cause) {
  usage_error("line {}: {}", line, cause);
}

// A key's value, or an item of it.
class Value {
 public:
  Value(const toml::node& node, std::string_view key) : node_(&node), key_(key) {}

  [[noreturn]] void reject(std::string_view fault) const {
    fault_at(node_->source().begin.line, fmt::format("{}: {}", key_, fault));
  }

  // Gives the line to a fault that `read` finds.
  template <class Read>
  auto checked(Read read) const {
    try {
      return read();
    } catch (const Error& error) {
      reject(error.what());
    }
  }

  std::string text(size_t most_bytes = std::string::npos) const {
    if (!node_->is_string()) reject("a string in quotes is needed");
    std::string text = node_->as_string()->get();
    if (text.empty() || text.find('\0') != std::string::npos)
      reject("the string is empty or holds a zero byte");
    if (text.size() > most_bytes) reject(fmt::format("the string is past the limit of {} bytes", most_bytes));
    return text;
  }

  bool flag() const {
    if (!node_->is_boolean()) reject("true or false is needed, without quotes");
    return node_->as_boolean()->get();
  }

  int integer(int least, int most) const {
    const std::optional<int64_t> number = node_->is_number() ? node_->value<int64_t>() : std::nullopt;
    if (!number || *number < least || *number > most)
      reject(fmt::format("a whole number from {} to {} is needed", least, most));
    return static_cast<int>(*number);
  }

  // The index of the value in `names`, in any case.
  size_t choice(const Words& names) const {
    const std::string name = lower_case(text());
    if (!contains(names, name)) reject(fmt::format("'{}' is not one of {}", text(), joined(names)));
    return std::ranges::find(names, name) - names.begin();
  }

  // A single value stands for a list of one.
  std::vector<Value> items() const {
    if (!node_->is_array()) return {*this};
    std::vector<Value> values;
    for (const toml::node& item : *node_->as_array()) values.emplace_back(item, key_);
    return values;
  }

  // For a list of what is allowed, where an empty one would be taken for all.
  std::vector<Value> some_items() const {
    if (items().empty()) reject("the list is empty");
    return items();
  }

  Words texts() const {
    Words words;
    for (const Value& item : items()) words.push_back(item.text());
    return words;
  }

  Words choices(const Words& names) const {
    Words words;
    for (const Value& item : some_items()) words.push_back(names[item.choice(names)]);
    return words;
  }

  Words command() const {
    const std::string line = node_->is_array() ? "" : text();
    Words words = line.empty() ? texts() : checked([&] { return split_words(line); });
    if (words.empty()) reject("the command is empty");
    return words;
  }

  PictureSize size() const {
    const std::vector<Value> sides = items();
    if (sides.size() != 2) reject("[width, height] is needed");
    return {sides[0].integer(1, 1 << 20), sides[1].integer(1, 1 << 20)};
  }

  const toml::table& table() const {
    if (!node_->is_table()) reject("a table is needed");
    return *node_->as_table();
  }

 private:
  const toml::node* node_;
  std::string_view key_;
};

// Tables that overlay each other, the strongest first. Each key that is asked for becomes a known one.
class Keys {
 public:
  explicit Keys(std::vector<const toml::table*> tables) : tables_(std::move(tables)) {}

  std::optional<Value> operator[](const char* key) {
    known_.insert(key);
    for (const toml::table* table : tables_)
      if (const toml::node* node = table->get(key)) return Value(*node, key);
    return {};
  }

  Keys of_codec(Codec codec) const {
    std::vector<const toml::table*> tables;
    for (const toml::table* table : tables_) {
      if (const toml::node* own = table->get(codec_name(codec)))
        tables.push_back(&Value(*own, codec_name(codec)).table());
      tables.push_back(table);
    }
    return Keys(tables);
  }

  // A command, with what the tables named "values" give for its places. One that is a whole word may give
  // several.
  Words command(const Value& command) {
    std::map<std::string, std::string> values;
    for (const toml::table* table : tables_)
      if (const toml::node* node = table->get("values"))
        for (const auto& [name, value] : Value(*node, "values").table())
          values.emplace(name.str(), Value(value, "values").text(kMostValueBytes));
    Words words;
    size_t bytes = 0;
    for (const std::string& word : command.command()) {
      const std::string filled = filled_in({word}, values).front();
      if ((bytes += filled.size()) > kMostCommandBytes) command.reject("the command is too long");
      const bool is_whole =
          word.size() > 2 && values.contains(word.substr(1, word.size() - 2)) && filled != word;
      for (std::string& part :
           is_whole ? command.checked([&] { return split_words(filled); }) : Words{filled})
        words.push_back(std::move(part));
    }
    if (words.empty()) command.reject("the command is empty");
    return words;
  }

  size_t line() const { return tables_.front()->source().begin.line; }
  const std::set<std::string>& known() const { return known_; }

 private:
  std::vector<const toml::table*> tables_;
  std::set<std::string> known_;
};

// A misspelt key would silently change verdicts.
inline void refuse_unknown_keys(const toml::table& table, const std::set<std::string>& known) {
  for (const auto& entry : table)
    if (const std::string key(entry.first.str()); !known.contains(key))
      fault_at(entry.first.source().begin.line, fmt::format("'{}' is not a key here: there are {}", key,
                                                            joined({known.begin(), known.end()})));
}

inline toml::table parse(const std::string& text) {
  std::string plain;  // with one kind of line end
  size_t number = 0;
  for (const std::string_view line : lines_of(text)) {
    ++number;
    if (std::ranges::count(line, '.') > kMostDotsInALine) fault_at(number, "the line has too many dots");
    plain.append(line) += '\n';
  }
  try {
    return toml::parse(plain);
  } catch (const toml::parse_error& error) {
    fault_at(error.source().begin.line, error.description());
  }
}

}  // namespace bitexact::toml_file
