// The oracle of the residual harnesses.
#pragma once

#include <vector>

#include "codec/coder/reader.h"
#include "codec/coder/writer.h"
#include "fuzz/harness/harness.h"

namespace bitexact::fuzz {

// Reads blocks from `bytes` in the first syntax, as far as they are valid. Those must then survive writing
// and reading in the second. `make_run(syntax)` gives an object with `begin(c)`, `code(c, block)` and
// `end(c)`.
template <class Block, class MakeRun>
void check_blocks(std::span<const uint8_t> bytes, int first, int second, const Block& blank,
                  MakeRun make_run) {
  constexpr size_t kMostBlocks = 3;  // enough for state to carry over
  Diagnostics diagnostics;
  std::vector<Block> blocks;
  error_of([&] {
    Reader reader(BitReader(bytes), diagnostics);
    auto run = make_run(first);
    run.begin(reader);
    while (blocks.size() < kMostBlocks && reader.position() < 8 * bytes.size()) {
      Block block = blank;
      run.code(reader, block);
      blocks.push_back(std::move(block));
    }
  });
  if (blocks.empty()) return;

  require_success("blocks that were read can be written and read again", [&] {
    Writer writer(diagnostics);
    auto writing = make_run(second);
    writing.begin(writer);
    for (Block block : blocks) writing.code(writer, block);
    writing.end(writer);
    rbsp_trailing_bits(writer);

    Reader reader(BitReader(writer.bytes()), diagnostics);
    auto reading = make_run(second);
    reading.begin(reader);
    for (const Block& sent : blocks) {
      Block block = blank;
      reading.code(reader, block);
      require(block == sent, "a block keeps its levels in every syntax");
    }
    reading.end(reader);
    rbsp_trailing_bits(reader);
  });
}

}  // namespace bitexact::fuzz
