// What each variant adds to the time of decoding, on one thread and with no hash.
#include <algorithm>

#include "benchmark/benchmarks.h"
#include "benchmark/measure.h"
#include "codec/in_memory.h"
#include "conformance/system/files.h"

namespace bitexact::benchmark {
namespace {

constexpr int kVariantRounds = 21;

// The other H.264 variants have no target.
std::optional<double> most_percent(Codec codec, Variants variant) {
  if (codec == Codec::hevc) return 3;
  return variant.has(Variant::sign_estimate) ? std::optional(5.0) : std::nullopt;
}

// The variant goes in turns with the standard syntax, and the median of the ratios counts: a machine's speed
// drifts by more than what is measured here.
double added_percent(const std::string& standard, const std::string& variant) {
  StreamOptions options;
  options.check_picture_hashes = false;
  const auto seconds = [&](const std::string& stream) {
    std::istringstream input(stream);
    return processor_seconds([&] { decode(input, options, [](const OutputPicture&) {}); });
  };
  std::vector<double> ratios;
  for (double before = seconds(standard); std::ssize(ratios) < kVariantRounds;) {
    const double with_variant = seconds(variant);
    const double after = seconds(standard);
    ratios.push_back(2 * with_variant / (before + after));
    before = after;
  }
  std::ranges::sort(ratios);
  return 100 * (ratios[kVariantRounds / 2] - 1);
}

}  // namespace

bool variants(const Arguments& streams) {
  fmt::print("{:26} {:18} {:>10}\n", "variants", "", "added time");
  bool all_met = true;
  for (const Path path : streams) {
    const std::string stream = read_file(path);
    const Codec codec = detect_codec(InputFile(path).stream());
    for (const Variants variant : Variants::all_for(codec)) {
      if (!std::has_single_bit(variant.flags())) break;
      const double percent = added_percent(stream, recoded(stream, variant));
      const bool met = percent <= most_percent(codec, variant).value_or(percent);
      fmt::print("{:26} {:18} {:>+9.1f}%{}\n", path.filename().string(), variant.names(), percent,
                 verdict(met));
      all_met = all_met && met;
    }
  }
  return all_met;
}

}  // namespace bitexact::benchmark
