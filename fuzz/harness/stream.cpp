// Whole streams through the library's front door. Each is decoded, and its size picks one more oracle.
#include <cstring>
#include <sstream>

#include "fuzz/harness/mutation.h"
#include "fuzz/harness/records.h"

namespace bitexact::fuzz {
namespace {

struct Decoding {
  std::string pictures;
  std::optional<Error> error;
  int warnings = 0;
};

void check_sample_range(const OutputPicture& output, const Rect& area) {
  const PictureFormat& format = output.picture->format();
  for (int cIdx = 0; format.wide() && cIdx < format.planes(); ++cIdx) {
    const Plane<const uint16_t> plane =
        output.picture->plane<uint16_t>(cIdx).window(format.in_plane(cIdx, area));
    for (int y = 0; y < plane.height; ++y)
      require(*std::max_element(plane.row(y), plane.row(y) + plane.width) >> format.bit_depth(cIdx) == 0,
              "a sample fits its bit depth");
  }
}

Decoding decoding(const std::string& stream, const Limits& limits, bool strict = false) {
  Decoding result;
  std::istringstream input(stream);
  const auto keep = [&](const OutputPicture& output) {
    const Rect& crop = output.crop;
    const PictureFormat& format = output.picture->format();
    require(crop.x >= 0 && crop.y >= 0 && crop.width > 0 && crop.height > 0 &&
                crop.width <= format.width - crop.x && crop.height <= format.height - crop.y,
            "the cropping rectangle lies inside the picture");
    if (strict) check_sample_range(output, crop);
    write_picture(output, [&](auto row) {
      result.pictures.append(reinterpret_cast<const char*>(row.data()), row.size());
    });
  };
  result.error = error_of([&] {
    decode(input, {.strict = strict, .warn = [&](auto&) { ++result.warnings; }, .limits = limits}, keep);
  });
  require(!result.error || result.error->kind() != ErrorKind::usage, "a stream is never the caller's fault");
  return result;
}

void check_strictness(const std::string& stream, const Decoding& lenient) {
  const Decoding strict = decoding(stream, tight_limits(), true);
  // Only strict decoding counts bins.
  if (strict.error && std::strstr(strict.error->what(), "lacks cabac_zero_words") != nullptr) return;
  require(strict.error.has_value() == (lenient.error || lenient.warnings > 0),
          "strict decoding fails just where there is an error or a warning",
          strict.error ? strict.error->what() : "");
  require(strict.error || strict.pictures == lenient.pictures, "strict decoding gives the same pictures");
}

void check_trace(const std::string& stream, const Decoding& decoded) {
  struct Watcher final : Observer {
    void bin(int ctxIdx, bool /*value*/) override {
      require(ctxIdx >= kTerminate, "a bin has a context or a kind");
    }
    void element(const Name& /*name*/, int64_t /*value*/, const Range& /*range*/, size_t /*end*/) override {}
  } watcher;
  std::istringstream input(stream);
  const std::optional<Error> error = error_of([&] { trace(input, {.limits = tight_limits()}, watcher); });
  require(decoded.error || !error, "a stream that decodes can be traced", error ? error->what() : "");
}

void check_variant(const std::string& stream, const Decoding& decoded, Variants target) {
  std::string variant;
  const std::optional<Error> error =
      error_of([&] { variant = recoded(stream, target, {.limits = tight_limits()}); });
  if (decoded.error) return;
  if (error) {
    const std::string_view cause = error->what();
    const auto says = [&](const char* words) { return cause.find(words) != std::string_view::npos; };
    return require(says("has no CABAC slice") || says("with all its references"),
                   "a stream that decodes can be recoded", error->what());
  }
  const Decoding again = decoding(variant, {});
  require(!again.error, "a recoded stream decodes", again.error ? again.error->what() : "");
  require(again.pictures == decoded.pictures, "a variant decodes to the same pictures");
}

int check(const std::string& stream) {
  static const std::vector<Variants> syntaxes = every_syntax(kCodec);
  std::istringstream input(stream);
  Codec codec = kCodec;
  error_of([&] { codec = detect_codec(input); });
  if (codec != kCodec) return -1;
  const Decoding decoded = decoding(stream, tight_limits());
  switch (stream.size() % 8) {
    case 0: check_strictness(stream, decoded); break;
    case 1: check_trace(stream, decoded); break;
    case 2: check_records(codec, stream); break;
    case 3:
    case 4: check_variant(stream, decoded, syntaxes[stream.size() / 8 % syntaxes.size()]); break;
    default: break;
  }
  return 0;
}

}  // namespace
}  // namespace bitexact::fuzz

using namespace bitexact::fuzz;

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) { return check({data, data + size}); }

size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size, unsigned seed) {
  return mutate(data, size, max_size, seed, BITEXACT_MUTATE_ALL);
}

extern "C" size_t LLVMFuzzerCustomCrossOver(const uint8_t* first, size_t first_size, const uint8_t* second,
                                            size_t second_size, uint8_t* out, size_t max_size,
                                            unsigned seed) {
  // libFuzzer would cross as often as it mutates. On a 0 it draws again.
  if (bytes_only() || seed % 8 != 0) return 0;
  return bitexact_cross_over(first, first_size, second, second_size, out, max_size, seed);
}
