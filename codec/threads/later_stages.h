// What a decoder is set up with, and the work that it may hand on instead of doing it at once.
#pragma once

#include <functional>

#include "codec/bits/diagnostics.h"
#include "codec/picture/hash.h"
#include "codec/simd/target.h"

namespace bitexact {

// The comparison of a plane with the hash that its stream gives for it.
struct HashCheck {
  std::function<Digest()> compute;
  std::function<void(const Digest&, Diagnostics&)> judge;
};

class LaterStages {
 public:
  virtual ~LaterStages() = default;
  // Has the loop filters treat some rows, after those that came before.
  virtual void filter(std::function<void()> rows) = 0;
  virtual void finish_filtering() = 0;
  // To the user it is as if the check were made now.
  virtual void check(HashCheck hash) = 0;
};

struct DecoderSetup {
  void check(HashCheck hash, Diagnostics& diagnostics) const {
    later != nullptr ? later->check(std::move(hash)) : hash.judge(hash.compute(), diagnostics);
  }

  Target target = best_target();
  // With these, rows are filtered while the picture is being decoded, so no record may come a second time.
  LaterStages* later = nullptr;
};

}  // namespace bitexact
