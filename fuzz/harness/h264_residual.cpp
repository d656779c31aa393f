// H.264 residual blocks, under CAVLC, CABAC and each variant.
#include <algorithm>

#include "fuzz/harness/blocks.h"
#include "testing/h264_block.h"

namespace bitexact::fuzz {
namespace {

using namespace h264;
using BlockLevels = std::vector<int32_t>;  // on the heap and no longer than the block, for ASan

struct Syntax {
  Slice slice;
  SliceState state;
};

// CAVLC first. Setting up contexts takes longer than a run, so it is done once.
const std::vector<Syntax>& syntaxes() {
  static const std::vector<Syntax> all = [] {
    const std::vector<Variants> variants = every_syntax(Codec::h264);
    std::vector<Syntax> made(1 + variants.size());
    for (size_t i = 0; i < made.size(); ++i) {
      Pps pps;
      pps.entropy_coding_mode_flag = i > 0;
      made[i].slice = {{std::make_shared<Sps>(), std::make_shared<Pps>(pps)}, {}, {}};
      if (i > 0) made[i].slice.variants = variants[i - 1];
      made[i].state.begin(made[i].slice);
    }
    return made;
  }();
  return all;
}

struct Run {
  void begin(auto& c) {
    c.use_contexts(contexts.data());
    if (state.cabac) c.start_cabac();
  }

  void code(auto& c, BlockLevels& levels) {
    block.coeffLevel = levels.data();
    lone_block(c, state, block, neighbours);
    // CAVLC leaves it to the decoding process to refuse what CABAC cannot hold.
    const int most = 1 << (7 + block.bit_depth);
    if (std::ranges::all_of(levels, [&](int level) { return std::abs(level) <= most; })) return;
    require(!state.cabac, "a level stays in its range");
    invalid("", "a level is out of range");
  }

  void end(auto& c) const {
    require(!state.cabac || c.terminate(true), "the blocks end where they were ended");
  }

  const SliceState& state;
  ResidualBlock block;
  int neighbours;
  Contexts contexts = state.contexts;
};

void check(Settings settings) {
  const int first = settings.below(static_cast<int>(syntaxes().size()));
  const int second = settings.below(static_cast<int>(syntaxes().size()));
  const auto kind = static_cast<BlockKind>(settings.below(6));
  const int size = block_size(kind, settings.flag());
  const ResidualBlock block{
      nullptr,         size,           block_category(kind, settings.below(3)), 8 + settings.below(7),
      settings.flag(), settings.flag()};
  const int neighbours = settings.below(17);
  check_blocks(settings.rest(), first, second, BlockLevels(size), [&](int syntax) {
    return Run{syntaxes()[syntax].state, block, neighbours};
  });
}

}  // namespace
}  // namespace bitexact::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  bitexact::fuzz::check({data, size});
  return 0;
}
