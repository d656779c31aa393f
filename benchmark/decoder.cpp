// Our decoder beside the others: speed and peak memory, with no output and no hash.
#include <algorithm>
#include <cmath>

#include "benchmark/benchmarks.h"
#include "benchmark/measure.h"
#include "codec/stream.h"
#include "conformance/system/parallel.h"
#include "conformance/system/process.h"

namespace bitexact::benchmark {
namespace {

constexpr int kDecoderRounds = 11;
constexpr int kRoundsOfTheSlow = 2;  // they take many times as long
constexpr double kLeastOfFfmpeg = 0.5;
constexpr double kLeastWithTwoThreads = 1.5;

enum Contender {
  kOurs,
  kTwoThreads,
  kAllThreads,
  kFfmpeg,
  kFfmpegAllThreads,
  kFfmpegStart,
  kPlain,
  kLibde265,
  kReference,
  kContenders
};

// Empty for one that cannot take part.
std::vector<std::string> words_of(size_t contender, const std::string& stream, Codec codec) {
  const auto ours = [&](int threads, const char* more = "--") -> std::vector<std::string> {
    return {"bitexact", "decode", "--no-picture-hashes", "--threads", std::to_string(threads), more, stream};
  };
  const auto ffmpeg = [&](int threads) -> std::vector<std::string> {
    return {"ffmpeg",
            "-nostdin",
            "-nofind_stream_info",
            "-threads",
            std::to_string(threads),
            "-i",
            stream,
            "-map",
            "0",
            "-f",
            "null",
            "-"};
  };
  switch (contender) {
    case kOurs: return ours(1);
    case kTwoThreads: return ours(2);
    case kAllThreads: return ours(default_jobs());
    case kFfmpeg: return ffmpeg(1);
    case kFfmpegAllThreads: return ffmpeg(default_jobs());
    case kFfmpegStart: return {"ffmpeg", "-version"};
    case kPlain: return ours(1, "--plain");
    case kLibde265:
      if (codec != Codec::hevc) return {};
      return {"libde265-dec265", "-q", "-t", "0", stream};
    default:
      if (codec == Codec::hevc) return {"TAppDecoderStatic", "-b", stream, "--SEIDecodedPictureHash=0"};
      return {"ldecod", "-p", "InputFile=" + stream, "-p", "OutputFile=/dev/null", "-p", "Silent=1"};
  }
}

// In a folder of its own, as JM leaves files where it runs.
Cost cost_in(const Path& folder, const std::vector<std::string>& words) {
  const Path before = std::filesystem::current_path();
  std::filesystem::current_path(folder);
  const Cost cost = cost_of({words});
  std::filesystem::current_path(before);
  if (cost.exit_code != 0) usage_error("{} ends with {}", words[0], cost.exit_code);
  return cost;
}

bool compare_decoders(const Path& stream) {
  const Codec codec = detect_codec(InputFile(stream).stream());
  const TemporaryFolder folder;
  std::array<double, kContenders> peak{};
  std::array<int, kContenders> runs{};
  std::vector<double> seconds = least_of(kDecoderRounds, kContenders, [&](size_t contender) -> double {
    const std::vector<std::string> words = words_of(contender, absolute(stream), codec);
    if (contender >= kPlain &&
        (words.empty() || find_program(words[0]).empty() || ++runs[contender] > kRoundsOfTheSlow))
      return INFINITY;
    const Cost cost = cost_in(folder.path(), words);
    peak[contender] = std::max(peak[contender], cost.mebibytes);
    return cost.wall_seconds;
  });
  // FFmpeg takes long to load its libraries, which is no part of decoding.
  for (const Contender ffmpeg : {kFfmpeg, kFfmpegAllThreads}) seconds[ffmpeg] -= seconds[kFfmpegStart];

  const auto speed = [&](Contender of, Contender against = kFfmpeg) {
    return seconds[against] / seconds[of];
  };
  const auto cell = [&](Contender of) {
    return std::isinf(seconds[of]) ? "-" : fmt::format("{:.2f}", speed(of));
  };
  const std::string name = stream.filename();
  bool met = peak[kOurs] <= peak[kFfmpeg] && peak[kAllThreads] <= peak[kFfmpegAllThreads];
  if (name.starts_with("bench_"))
    met =
        met && speed(kOurs) >= kLeastOfFfmpeg && speed(kOurs) > std::max(speed(kLibde265), speed(kReference));
  if (name.starts_with("bench_1080p") && default_jobs() > 1)
    met = met && speed(kTwoThreads, kOurs) >= kLeastWithTwoThreads;
  fmt::print("{:26} {:>5} {:>6} {:>9} {:>7} {:>10.2f} {:>12.2f} {:>7.2f} {:>12.2f}{}\n", name, cell(kOurs),
             cell(kPlain), cell(kLibde265), cell(kReference), speed(kTwoThreads, kOurs),
             speed(kAllThreads, kFfmpegAllThreads), peak[kOurs] / peak[kFfmpeg],
             peak[kAllThreads] / peak[kFfmpegAllThreads], verdict(met));
  return met;
}

}  // namespace

bool decoder(const Arguments& streams) {
  fmt::print("{:26} {:^30} {:>10} {:>12} {:^20}\n", "", "one thread, speed to FFmpeg's", "2 threads",
             "all threads", "memory to FFmpeg's");
  fmt::print("{:26} {:>5} {:>6} {:>9} {:>7} {:>10} {:>12} {:>7} {:>12}\n", "decoder", "ours", "plain",
             "libde265", "HM, JM", "to one", "to FFmpeg's", "one", "all threads");
  return std::ranges::count_if(streams, compare_decoders) == std::ssize(streams);
}

}  // namespace bitexact::benchmark
