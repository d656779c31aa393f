// How many bins a second the arithmetic decoder gives by itself, and inside the parser.
#include <random>
#include <sstream>

#include "benchmark/benchmarks.h"
#include "benchmark/measure.h"
#include "codec/cabac/decoder.h"
#include "codec/cabac/encoder.h"
#include "codec/h264/syntax/parser.h"
#include "codec/hevc/syntax/parser.h"
#include "codec/stream.h"
#include "conformance/system/files.h"

namespace bitexact::benchmark {
namespace {

void print_rate(const std::string& name, int64_t bins, const std::function<void()>& work) {
  const double seconds = least_of(5, 1, [&](size_t) { return processor_seconds(work); }).front();
  fmt::print("{:36} {:>22.0f}\n", name, static_cast<double>(bins) / seconds / 1e6);
}

// Context i sees a 1 with a chance of (i + 1) / 32, so no processor can predict the bins.
void engine_alone(bool bypass) {
  constexpr int kBins = 1 << 24;
  std::mt19937 random;
  std::array<Context, 16> contexts{};
  BitWriter bits;
  CabacEncoder encoder;
  encoder.start();
  int64_t ones = 0;
  for (unsigned i = 0; i < kBins; ++i) {
    const bool bin = random() % 32 <= i % 16;
    bypass ? encoder.bypass(bits, bin) : encoder.decision(bits, contexts[i % 16], bin);
    ones += bin;
  }
  encoder.terminate(bits, true);
  bits.write(8, 0x80);
  print_rate(bypass ? "the engine, single bypass bins" : "the engine, context-coded bins", kBins, [&] {
    contexts = {};
    CabacDecoder decoder;
    decoder.start(bits.bytes(), 0);
    int64_t decoded = 0;
    for (unsigned i = 0; i < kBins; ++i)
      decoded += bypass ? decoder.bypass() : decoder.decision(contexts[i % 16]);
    if (decoded != ones) invalid("", "{} bins of 1 come back as {}", ones, decoded);
  });
}

struct BinTally final : Observer {
  void bin(int /*ctxIdx*/, bool /*value*/) override { ++bins; }
  void element(const Name& /*name*/, int64_t /*value*/, const Range& /*range*/, size_t /*end*/) override {}

  int64_t bins = 0;
};

void in_the_parser(const Path& path) {
  BinTally tally;
  trace(InputFile(path).stream(), {}, tally);
  if (tally.bins == 0) return;
  const Codec codec = detect_codec(InputFile(path).stream());
  print_rate("parsing " + path.filename().string(), tally.bins, [&] {
    InputFile input(path);
    ByteStreamReader source(input.stream());
    Diagnostics diagnostics;
    const auto parse_for = [&](auto nobody) { parse(source, diagnostics, nobody); };
    codec == Codec::h264 ? parse_for(h264::Listener()) : parse_for(hevc::Listener());
  });
}

}  // namespace

bool cabac(const Arguments& streams) {
  fmt::print("{:36} {:>22}\n", "cabac", "million bins a second");
  for (const bool bypass : {false, true}) engine_alone(bypass);
  for (const std::string& stream : streams) in_the_parser(stream);
  return true;
}

}  // namespace bitexact::benchmark
