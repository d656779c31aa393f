// The JSON files that users keep: each names its format and version, and each fault in one is a usage error
// that names the file, the line, the key and the cause.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "codec/bits/codec.h"
#include "codec/bits/error.h"
#include "conformance/suite/json_parser.h"
#include "conformance/system/files.h"

namespace bitexact {

struct JsonFormat {
  const char* name;
  int version;  // that is written; every earlier one is read too
};

// A document with nothing but its format and version.
Json new_document(const JsonFormat& format);
Json read_json(const Path& path);
void check_format(const Json& document, const Path& path, const JsonFormat& format);
// Both of those.
Json read_document(const Path& path, const JsonFormat& format);
void write_document(const Path& path, const Json& document);

// A value that knows where it stands. The document must outlive it.
class JsonValue {
 public:
  JsonValue(const Json& document, const Path& path)
      : JsonValue(document, std::make_shared<std::string>(path), "") {}

  // A key whose value is null counts as absent.
  bool has(const char* key) const;
  JsonValue operator[](const char* key) const;
  std::vector<JsonValue> items() const;
  std::string text() const;
  std::vector<std::string> texts() const;
  bool boolean() const;
  Codec codec() const;
  // In lower case.
  std::string md5() const;
  // A relative path that does not lead out of `folder`, which is for the message.
  Path path_inside(const char* folder) const;
  int64_t integer(int64_t least, int64_t most) const;
  // 1 if the key is absent.
  int edition(const char* key) const {
    return has(key) ? static_cast<int>((*this)[key].integer(1, 1000)) : 1;
  }
  // These are empty or false if the key is absent or null.
  bool optional_boolean(const char* key) const;
  std::optional<int64_t> optional_count(const char* key) const;
  std::string optional_text(const char* key) const;
  std::vector<JsonValue> optional_items(const char* key) const;
  std::vector<std::string> optional_texts(const char* key) const;

  // A string, as `Parsed::parse` takes it.
  template <class Parsed>
  Parsed parsed() const {
    const std::string words = text();
    try {
      return Parsed::parse(words);
    } catch (const Error& error) {
      reject(fmt::format("is wrong: {}", error.what()));
    }
  }

  // `fault` goes on from the value's name: "is not a codec".
  [[noreturn]] void reject(std::string_view fault) const;

 private:
  JsonValue(const Json& value, std::shared_ptr<std::string> file, std::string place)
      : value_(&value), file_(std::move(file)), place_(std::move(place)) {}

  const Json* value_;
  std::shared_ptr<std::string> file_;
  std::string place_;  // "vectors[3].codec"
};

}  // namespace bitexact
