#include "fuzz/mutator/rewriter.h"

#include <algorithm>
#include <sstream>

namespace bitexact::fuzz {
namespace {

// Whether no primary slice of the first section's picture follows it.
bool ends_picture(std::span<const Section> sections) {
  const auto next = std::find_if(sections.begin() + 1, sections.end(),
                                 [](const Section& section) { return section.picture >= 0; });
  return next == sections.end() || next->picture != sections.front().picture ||
         next->value_of("redundant_pic_cnt") > 0;
}

}  // namespace

void Workbench::load_units(const Section& slice, size_t first, size_t count) {
  const std::span<const Elements> units = slice.units;
  const auto rest = units.empty() ? units : units.subspan(first % units.size());
  player.load(rest.first(std::min(count, rest.size())));
}

std::optional<int> cabac_zero_words(std::span<const uint8_t> bytes) {
  const int count = static_cast<int>(trailing_zero_words(bytes));
  return count > 0 ? std::optional(count) : std::nullopt;
}

Rewritten rewrite(const Tape& tape, Random& random, int64_t most_elements) {
  std::ostringstream output;
  Workbench bench{{random, most_elements}, VariantSignal(tape.codec), [&](const NalUnit& nal) {
                    write_byte_stream_nal_unit(output, nal);
                  }};
  const auto rewriter = tape.codec == Codec::h264 ? h264_rewriter(bench) : hevc_rewriter(bench);
  std::span<const Section> rest = tape.sections;
  try {
    for (; !rest.empty(); rest = rest.subspan(1)) {
      const Section& section = rest.front();
      bench.player.load(section.header);
      bench.forger.load(section.forgery);
      if (!section.header.empty())
        rewriter->write(section, section.picture >= 0 && ends_picture(rest));
      else if (!bench.variant_signal.take(sei_messages(tape.codec, section.nal)))  // the writer sends that
        bench.sink(section.nal);
    }
  } catch (const Error&) {
    for (const Section& section : rest) bench.sink(section.nal);
  }
  return {std::move(output).str(), rest.empty()};
}

}  // namespace bitexact::fuzz
