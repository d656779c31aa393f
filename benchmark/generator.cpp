// How many QCIF pictures the generator makes in a second of one core, beside what our decoder reads of them.
#include <sstream>

#include "benchmark/benchmarks.h"
#include "benchmark/measure.h"
#include "conformance/generate/generate.h"

namespace bitexact::benchmark {
namespace {

constexpr int kSeeds = 200;
constexpr double kLeastGenerated = 250;

// Only pictures that are output count, and a pair of fields is one.
bool generates_fast_enough(Codec codec) {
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
             verdict(rate >= kLeastGenerated));
  return rate >= kLeastGenerated;
}

}  // namespace

bool generator(const Arguments& /*none*/) {
  fmt::print("{:<10} {:>17} {:>24}\n", "generator", "pictures a second", "time to that of decoding");
  const bool h264 = generates_fast_enough(Codec::h264);
  return generates_fast_enough(Codec::hevc) && h264;
}

}  // namespace bitexact::benchmark
