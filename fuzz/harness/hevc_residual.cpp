// HEVC residual blocks, in the standard syntax and each mix of variants.
#include <algorithm>

#include "codec/hevc/syntax/residual_coding.h"
#include "fuzz/harness/blocks.h"

namespace bitexact::fuzz {
namespace {

using namespace hevc;
using Levels = std::vector<Coefficient>;

// These take longer to set up than a run takes, so they last.
struct Fixture {
  Fixture() { segment.active = {sps, std::make_shared<const Pps>()}; }

  std::vector<Variants> syntaxes = every_syntax(Codec::hevc);
  EntropyState start = initial_entropy_state(0, 26);
  std::shared_ptr<Sps> sps = std::make_shared<Sps>();
  SliceSegment segment;
  CodingTree tree;
};

struct Run {
  void begin(auto& c) {
    state.entropy = fixture.start;
    state.entropy.StatCoeff.fill(StatCoeff);
    c.start_cabac();
  }

  template <class Coder>
  void code(Coder& c, Levels& levels) {
    TreeSyntax s(c, fixture.segment, state, fixture.tree);
    s.variants = variants;
    residual_levels(s, block, levels);
    if (Coder::kFills) levels = fixture.tree.coefficients;
    const Range range = signed_range(fixture.sps->log2TransformRange(block.cIdx) + 1);
    require(!levels.empty() && std::ranges::all_of(levels,
                                                   [&](const Coefficient& one) {
                                                     return one.level != 0 && range.contains(one.level) &&
                                                            (one.x | one.y) >> block.log2TrafoSize == 0;
                                                   }),
            "levels lie inside their block and their range");
  }

  static void end(auto& c) { require(c.terminate(true), "the blocks end where they were ended"); }

  Fixture& fixture;
  Variants variants;
  TransformBlock block;
  int StatCoeff;
  SyntaxState state{};
};

void check(Settings settings) {
  static Fixture fixture;
  const int first = settings.below(static_cast<int>(fixture.syntaxes.size()));
  const int second = settings.below(static_cast<int>(fixture.syntaxes.size()));
  Sps& sps = *fixture.sps;
  sps.bit_depth_luma_minus8 = sps.bit_depth_chroma_minus8 = settings.below(9);
  const int tools = settings.below(64);
  sps.range.extended_precision_processing_flag = (tools & 1) != 0;
  sps.range.transform_skip_context_enabled_flag = (tools & 2) != 0;
  sps.range.persistent_rice_adaptation_enabled_flag = (tools & 4) != 0;
  sps.range.cabac_bypass_alignment_enabled_flag = (tools & 8) != 0;
  TransformBlock block{2 + settings.below(4), settings.below(3), settings.below(3), (tools & 16) != 0,
                       (tools & 32) != 0};
  if (block.log2TrafoSize > 3) block.scanIdx = kDiagonalScan;
  // 9.3.3.11: it grows only while levels of 3 << cRiceParam are legal.
  const int StatCoeff = settings.below(4 * (sps.log2TransformRange(0) - 1) + 1) * ((tools & 4) != 0);
  check_blocks(settings.rest(), first, second, Levels(), [&](int syntax) {
    return Run{fixture, fixture.syntaxes[syntax], block, StatCoeff};
  });
}

}  // namespace
}  // namespace bitexact::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  bitexact::fuzz::check({data, size});
  return 0;
}
