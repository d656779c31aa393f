// The oracle of the residual harnesses.
#pragma once

#include <vector>

#include "codec/coder/reader.h"
#include "codec/coder/writer.h"
#include "fuzz/harness/harness.h"

namespace bitexact::fuzz {

// Takes each bit of its input for a bin. Through the arithmetic decoder, long unary codes and their escapes
// are too rare for a fuzzer to find.
class BinReader : public CoderBase<BinReader> {
 public:
  static constexpr bool kFills = true;

  BinReader(const BitReader& bits, Diagnostics& diagnostics) : CoderBase(diagnostics), bits_(bits) {}

  template <class T, class Binarisation>
  void element(const Name& name, T& value, const Range& range, Binarisation binarisation) {
    const auto coded = binarisation(0);
    diagnostics().check(name, coded, range);
    value = static_cast<T>(coded);
  }

  uint32_t bits(int count, uint32_t /*value*/) { return bits_.read(count); }
  static void start_cabac() {}
  bool bin(int /*ctxIdx*/, bool /*bin*/) { return bits_.read(1) == 1; }
  bool bypass(bool /*bin*/) { return bits_.read(1) == 1; }
  uint32_t bypass_bits(int count, uint32_t /*value*/) { return bits_.read(count); }
  static void align_bypass() {}

  size_t position() const { return bits_.position(); }
  const BitReader& bit_reader() const { return bits_; }

 private:
  BitReader bits_;
};

// Reads blocks from `bytes` in the first syntax, as far as they are valid: as bins if their number is odd.
// Those must then survive writing and reading in the second. `make_run(syntax)` gives an object with
// `begin(c)`, `code(c, block)` and `end(c)`.
template <class Block, class MakeRun>
void check_blocks(std::span<const uint8_t> bytes, int first, int second, const Block& blank,
                  MakeRun make_run) {
  constexpr size_t kMostBlocks = 3;  // enough for state to carry over
  Diagnostics diagnostics;
  std::vector<Block> blocks;
  const auto read = [&](auto reader) {
    auto run = make_run(first);
    run.begin(reader);
    while (blocks.size() < kMostBlocks && reader.position() < 8 * bytes.size()) {
      Block block = blank;
      run.code(reader, block);
      blocks.push_back(std::move(block));
    }
  };
  error_of([&] {
    bytes.size() % 2 == 0 ? read(Reader(BitReader(bytes), diagnostics))
                          : read(BinReader(BitReader(bytes), diagnostics));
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
