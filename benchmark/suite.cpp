// How long `verify` takes over the shipped vectors with our own decoder, beside the others.
#include "benchmark/benchmarks.h"
#include "benchmark/measure.h"
#include "codec/bits/error.h"
#include "conformance/system/process.h"

namespace bitexact::benchmark {
namespace {

constexpr double kMostOfFfmpegsTime = 0.25;

// Exit code 1 stands for vectors that a decoder fails, which still take their time.
double seconds_to_verify(std::vector<std::string> words) {
  words.insert(words.begin(), {"bitexact", "verify", "--timeout", "20"});
  const Cost cost = cost_of({words});
  if (cost.exit_code != 0 && cost.exit_code != 1) usage_error("verify ends with {}", cost.exit_code);
  return cost.wall_seconds;
}

}  // namespace

bool suite(const Arguments& /*none*/) {
  fmt::print("{:10} {:8} {:>18}\n", "suite", "vectors", "our time to theirs");
  const double ratio = seconds_to_verify({}) / seconds_to_verify({"--decoder", "ffmpeg"});
  fmt::print("{:10} {:8} {:>18.2f}{}\n", "ffmpeg", "all", ratio, verdict(ratio < kMostOfFfmpegsTime));
  for (const auto& [name, program, codec] : {std::array{"libde265", "libde265-dec265", "hevc"},
                                             {"hm", "TAppDecoderStatic", "hevc"},
                                             {"jm", "ldecod", "h264"}}) {
    if (find_program(program).empty()) continue;
    fmt::print(
        "{:10} {:8} {:>18.2f}\n", name, codec,
        seconds_to_verify({"--codec", codec}) / seconds_to_verify({"--codec", codec, "--decoder", name}));
  }
  return ratio < kMostOfFfmpegsTime;
}

}  // namespace bitexact::benchmark
