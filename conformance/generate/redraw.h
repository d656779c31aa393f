// What a generator does when the strict checks reject what it has drawn.
#pragma once

#include "codec/bits/error.h"
#include "conformance/generate/pins.h"

namespace bitexact {

// Calls `draw` until it gives something that the strict checks accept. A draw that never does is a fault of
// the generator, and its last error goes to the caller.
template <class Draw>
auto redraw(Draw draw, int most_tries = 5000) {
  for (int tries = 1;; ++tries) {
    try {
      return draw();
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::invalid || tries == most_tries) throw;
    } catch (const Unmet&) {
      if (tries >= 50) throw;
    }
  }
}

// For a draw under pins, which may ask for what the standard forbids.
template <class Draw>
auto unmet_if_invalid(Draw draw) {
  try {
    return draw();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::invalid) throw;
    throw Unmet(error.what());
  }
}

}  // namespace bitexact
