#include "conformance/system/text_file.h"

#include <iconv.h>

#include "codec/bits/error.h"
#include "conformance/system/environment.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

using namespace std::string_view_literals;

// Without a mark, the zero bytes tell: each of our formats starts with an ASCII character.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\xfe\xff") || bytes[0] == 0) return "UTF-16BE";
  if (bytes.starts_with("\xff\xfe") || bytes[1] == 0) return "UTF-16LE";
  return nullptr;
}

std::string to_utf8(std::string bytes, const char* encoding, const std::string& name) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) system_failure(name, "convert to UTF-8");
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  size_t from_left = bytes.size();
  size_t to_left = text.size();
  iconv(converter, &from, &from_left, &to, &to_left);
  iconv_close(converter);
  if (from_left > 0)
    usage_error("{}: not text in UTF-8 or {}, at byte {}", name, encoding, bytes.size() - from_left);
  text.resize(text.size() - to_left);
  return text;
}

}  // namespace

std::string decoded_text(std::string_view bytes, const std::string& name) {
  const char* encoding = wide_encoding(bytes);
  std::string text = encoding != nullptr ? to_utf8(std::string(bytes), encoding, name) : std::string(bytes);
  size_t start = 0;
  while (text.compare(start, 3, "\xef\xbb\xbf") == 0) start += 3;
  text.erase(0, start);
  return text;
}

size_t most_text_bytes() {
  const std::optional<uint32_t> mebibytes = decimal<uint32_t>(environment("BITEXACT_MAX_TEXT_MIB", "128"));
  if (!mebibytes) usage_error("BITEXACT_MAX_TEXT_MIB is not a whole number");
  return size_t{*mebibytes} << 20;
}

std::string read_text_bytes(const Path& path) {
  return read_file(path, most_text_bytes(), kRaisingTextLimit);
}

std::string read_text_file(const Path& path) { return decoded_text(read_text_bytes(path), path.string()); }

}  // namespace bitexact
