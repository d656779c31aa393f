// How many QCIF pictures the generator makes in a second of one core, beside what our decoder reads of them.
#include <ctime>
#include <sstream>

#include "conformance/generate/generate.h"

namespace bitexact {
namespace {

constexpr int kSeeds = 200;
constexpr double kTarget = 250;

template <class Work>
double processor_seconds(Work work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

// Only pictures that are output count, and a pair of fields is one.
bool meets_target(Codec codec) {
  double generating = 0;
  double decoding = 0;
  int pictures = 0;
  for (uint64_t seed = 0; seed < kSeeds; ++seed) {
    GeneratedStream stream;
    generating += processor_seconds([&] {
      stream = generate({.codec = codec, .seed = seed, .width = exactly(176), .height = exactly(144)});
    });
    std::istringstream input(stream.bytes);
    decoding += processor_seconds([&] { decode(input, {}, [&](const OutputPicture&) { ++pictures; }); });
  }
  const double rate = pictures / generating;
  fmt::print("{:<10} {:>17.0f} {:>24.1f}{}\n", codec_name(codec), rate, generating / decoding,
             rate < kTarget ? "  misses its target" : "");
  return rate >= kTarget;
}

}  // namespace
}  // namespace bitexact

int main() try {
  fmt::print("{:<10} {:>17} {:>24}\n", "generator", "pictures a second", "time to that of decoding");
  const bool h264 = bitexact::meets_target(bitexact::Codec::h264);
  return bitexact::meets_target(bitexact::Codec::hevc) && h264 ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
