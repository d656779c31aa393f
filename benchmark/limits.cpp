// What a stream costs the program, which reads it from a pipe with 1 GiB of address space: a huge picture
// must be refused at once, and a stream ten times as long must take ten times the time and the same memory.
#include "benchmark/benchmarks.h"
#include "benchmark/measure.h"
#include "conformance/suite/suite.h"

namespace bitexact::benchmark {
namespace {

using namespace std::string_literals;

// Each ends its bitstream, so that any may follow it.
std::string some_vectors(const Path& folder, Codec codec) {
  const std::vector<SuiteEntry> entries = read_suite(folder / kSuiteFile);
  std::string stream;
  for (const SuiteEntry& entry : std::span(entries).first(8))
    stream += read_file(folder / entry.file) + (codec == Codec::h264 ? "\0\0\1\x0b"s : "\0\0\1\x4a\1"s);
  return stream;
}

bool keeps_to_limits(const Path& vectors, Codec codec) {
  const std::string huge =
      read_file(vectors / "damaged" / (codec_name(codec) + "_picture_too_large"s + codec_extension(codec)));
  const std::string stream = some_vectors(vectors / codec_name(codec), codec);
  bool met = true;
  for (const Arguments& words : {Arguments{"bitexact", "decode", "-", "-o", "-"},
                                 {"bitexact", "trace", "-"},
                                 {"bitexact", "recode", "-", "-o", "-"}}) {
    const auto cost = [&](const std::string& input, int repeats) {
      return cost_of({words, input, repeats, 1 << 30});
    };
    const Cost refusal = cost(huge, 1);
    // With fewer repeats, the queues between the threads have not yet been full.
    const Cost once = cost(stream, 30);
    const Cost tenfold = cost(stream, 300);
    const double time = tenfold.processor_seconds / once.processor_seconds;
    const double memory = tenfold.mebibytes / once.mebibytes;
    const bool good = refusal.exit_code == 3 && refusal.processor_seconds < 1 && once.exit_code == 0 &&
                      tenfold.exit_code == 0 && time < 12 && memory < 1.1;
    fmt::print(
        "{} {:6}: a huge picture exits {} in {:.3f} s; 10 times the length takes {:.1f} times the time, and "
        "{:.2f} times the memory ({:.1f} MiB){}\n",
        codec_name(codec), words[1], refusal.exit_code, refusal.processor_seconds, time, memory,
        tenfold.mebibytes, verdict(good));
    met = met && good;
  }
  return met;
}

}  // namespace

bool limits(const Arguments& vectors_folder) {
  const bool h264 = keeps_to_limits(vectors_folder.at(0), Codec::h264);
  return keeps_to_limits(vectors_folder.at(0), Codec::hevc) && h264;
}

}  // namespace bitexact::benchmark
