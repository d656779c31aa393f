// Whether streams catch a decoder that has one entry of one normative table off by one.
#pragma once

#include "conformance/coverage/coverage.h"

namespace bitexact {

struct TableTypo : probed::Typo {
  std::string family;  // "tC0"
  std::string name;    // "typo tC0: bS 1, indexA 17, +1"
  Reach reach;
};

// Up and down, for each entry.
std::vector<TableTypo> typos_of(Codec codec);

// A valid stream in the standard syntax, ready to be decoded with typos.
class Witness {
 public:
  Witness(Codec codec, const std::string& stream);

  bool reads(const probed::Typo& typo) const { return coverage.reached[typo.point] != 0; }
  // Without decoding, where the stream makes no use of the entry.
  probed::Effect effect_of(const probed::Typo& typo) const {
    return reads(typo) ? reference_.try_typo(typo) : probed::Effect::none;
  }

  StreamCoverage coverage;
  size_t bytes;

 private:
  probed::Reference reference_;
};

struct Catcher {
  probed::Effect effect = probed::Effect::none;
  size_t witness = 0;
};

// The first witness on which the typo has an effect.
Catcher first_catch(const probed::Typo& typo, const std::vector<const Witness*>& witnesses);

}  // namespace bitexact
