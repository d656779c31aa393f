#include "conformance/cli/command.h"
#include "conformance/generate/editions.h"

namespace bitexact::cli {
namespace {

// K, M and G after the number stand for powers of 1024.
int64_t parse_size(const std::string& word, int64_t most) {
  const size_t unit = word.empty() ? std::string::npos : std::string_view("KMG").find(word.back());
  if (unit == std::string::npos) return parse_number(word, int64_t{1}, most);
  const size_t shift = 10 * (unit + 1);
  try {
    return parse_number(word.substr(0, word.size() - 1), int64_t{1}, most >> shift) << shift;
  } catch (const Error&) {
    usage_error("'{}' is not a number from 1 to {}", word, most);
  }
}

}  // namespace

void Arguments::text(const char* name, const char* placeholder, Occurs occurs, std::string& value,
                     const char* help) {
  add(
      name, placeholder, occurs, [&value](const std::string& word) { value = word; }, help);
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

void Arguments::edition(std::optional<int>& value, const char* help) {
  const auto set = [&value](const std::string& word) { value = parse_number(word, 1, kNewestEdition); };
  add("--edition", "N", Occurs::optional, set, help);
}

void Arguments::limits(Limits& value) {
  const auto limit = [&](const char* name, int64_t& field, int64_t most, const char* help) {
    const auto set = [&field, most](const std::string& word) { field = parse_size(word, most); };
    add(name, "N", Occurs::optional, set, help);
  };
  constexpr int64_t kAny = int64_t{1} << 60;
  limit("--max-luma-samples", value.luma_samples, Limits::kMostLumaSamples,
        "Refuse a larger picture (default: level 6.2)");
  limit("--max-memory", value.memory_bytes, kAny, "Refuse to hold more bytes of pictures (default: 3G)");
  limit("--max-samples-per-byte", value.samples_per_byte, kAny,
        "Refuse a stream that asks for more luma samples for each of its bytes (default: 1M)");
  limit("--max-nal-unit-bytes", value.nal_unit_bytes, kAny, "Refuse a longer NAL unit (default: 256M)");
  limit("--max-header-bytes", value.header_bytes, kAny,
        "Refuse a longer parameter set or SEI NAL unit (default: 4M)");
}

}  // namespace bitexact::cli
