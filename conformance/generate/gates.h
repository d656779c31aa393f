// Most elements are coded only behind others. To pin one is to open those gates.
#pragma once

#include <span>
#include <string_view>

#include "conformance/generate/pins.h"

namespace bitexact {

struct Gate {
  const char* name;  // of an element, or of a tool of the generator
  // Names, with spaces between them. "sar_*" stands for all that start so. After a "+", an element needs the
  // gate only to be other than 0.
  std::string_view behind;
  Range open = exactly(1);
};

// Also opens the gates of the VUI that both standards have. In `gates`, a gate's own row comes after those
// that name it. A gate that the pins hold shut stays so: the element may have another.
Pins with_gates(Pins pins, std::span<const Gate> gates);

}  // namespace bitexact
