// What failures cost as they grow: many of them in a campaign, and a long stream in a diagnosis.
#include <fmt/format.h>

#include "benchmark/benchmarks.h"
#include "benchmark/measure.h"
#include "codec/bits/error.h"
#include "conformance/system/files.h"
#include "conformance/system/text.h"

namespace bitexact::benchmark {
namespace {

Cost cost_with_exit_code(int code, const std::vector<std::string>& words) {
  const Cost cost = cost_of({words});
  if (cost.exit_code != code) usage_error("{} ends with {}", joined(words, " "), cost.exit_code);
  return cost;
}

double campaign_seconds(int failures) {
  const TemporaryFolder folder;
  return cost_with_exit_code(1, {"sh",
                                 "-c",
                                 R"("$@" 2> /dev/null)",
                                 "sh",
                                 "bitexact",
                                 "campaign",
                                 "--command",
                                 "false {input} {output}",
                                 "--codec",
                                 "hevc",
                                 "--size",
                                 "16x16",
                                 "--pictures",
                                 "1",
                                 "--tries",
                                 "0",
                                 "--jobs",
                                 "1",
                                 "--seeds",
                                 fmt::format("1..{}", failures),
                                 "-o",
                                 folder.path()})
      .wall_seconds;
}

// The decoder copies pictures of which one sample is wrong, so that it takes no memory itself.
std::array<double, 2> diagnosis_mebibytes(int pictures) {
  const TemporaryFolder folder;
  const Path stream = folder.path() / "a.264";
  const Path video = folder.path() / "a.yuv";
  cost_with_exit_code(0, {"sh", "-c",
                          fmt::format("ffmpeg -v error -f lavfi -i testsrc2=1920x1080 -frames:v {} -preset "
                                      "ultrafast $0 && bitexact decode $0 -o $1 && "
                                      "printf '\\1' | dd of=$1 bs=1 seek=9000000 conv=notrunc status=none",
                                      pictures),
                          stream, video});
  const auto with = [&](const std::string& command, const char* output) {
    return cost_with_exit_code(
               1, {"bitexact", "verify", stream, "--command", command, "--command-output", output})
        .mebibytes;
  };
  return {with(fmt::format("cp {} {{output}}", shell_word(video)), "file"),
          with("cat " + shell_word(video), "pipe")};
}

bool ratio_row(const char* words, double small, double large, double most) {
  fmt::print("{:58} {:8.2f} {:8.2f} {:6.2f}{}\n", words, small, large, large / small,
             verdict(large <= most * small));
  return large <= most * small;
}

}  // namespace

bool failures(const Arguments& /*none*/) {
  fmt::print("{:58} {:>8} {:>8} {:>6}\n", "failures", "once", "tenfold", "ratio");
  const std::vector<double> seconds =
      least_of(3, 2, [](size_t i) { return campaign_seconds(i == 0 ? 300 : 3000); });
  const std::array short_one = diagnosis_mebibytes(50);
  const std::array long_one = diagnosis_mebibytes(500);
  bool met = ratio_row("seconds for a campaign with 300 failures", seconds[0], seconds[1], 12);
  met &= ratio_row("MiB to diagnose 50 pictures of 1080p, from a file", short_one[0], long_one[0], 1.2);
  return ratio_row("the same, from a pipe", short_one[1], long_one[1], 1.2) && met;
}

}  // namespace bitexact::benchmark
