// Writes a tape as a stream again. Each record is drawn through the syntax from the tape's values, so it fits
// the parameter sets as they now are, and each picture is cut or filled to its size.
#pragma once

#include <memory>

#include "codec/coder/drawer.h"
#include "codec/coder/variant_signal.h"
#include "fuzz/mutator/player.h"

namespace bitexact::fuzz {

struct Rewritten {
  std::string stream;
  bool whole = true;  // false if a section could not be written: from there on the NAL units are unchanged
};

// `random` gives the values that the tape lacks. The time that it takes is bounded by `most_elements`.
Rewritten rewrite(const Tape& tape, Random& random, int64_t most_elements);

// What the rewriters of the two standards share.
struct Workbench {
  // Loads `count` of the slice's units from the one numbered `first` on, round and round.
  void load_units(const Section& slice, size_t first, size_t count);

  Player player;
  VariantSignal variant_signal;
  NalSink sink;
  Diagnostics diagnostics{};
  Forger forger{};
  Headers<Drawer> c{player, diagnostics};
};

class Rewriter {
 public:
  virtual ~Rewriter() = default;
  // The player has the section's header. Throws if the values break a rule that no range holds.
  virtual void write(const Section& section, bool ends_picture) = 0;
};

// Those that the slice had stay. Without any, it gets as many as it needs.
std::optional<int> cabac_zero_words(std::span<const uint8_t> bytes);

std::unique_ptr<Rewriter> h264_rewriter(Workbench& bench);
std::unique_ptr<Rewriter> hevc_rewriter(Workbench& bench);

}  // namespace bitexact::fuzz
