// How a block of one picture differs from that of another. Blocks are in samples of their component, and
// samples have up to 10 bits.
#pragma once

#include <cstdint>

#include "codec/picture/picture.h"

namespace bitexact {

int64_t squared_error(const Picture& a, const Picture& b, int cIdx, const Rect& block);

// The block of `b` is displaced by (dx, dy). It may reach past the edges if it is no larger than 64x64.
int absolute_error(const Picture& a, const Picture& b, int cIdx, const Rect& block, int dx = 0, int dy = 0);

// The sum of the magnitudes after a Hadamard transform, on about the scale of absolute_error. It foretells
// better what a residual will cost. Both sides of the block are multiples of 4.
int transformed_error(const Picture& a, const Picture& b, int cIdx, const Rect& block);

// a - b, row after row.
void subtract(const Picture& a, const Picture& b, int cIdx, const Rect& block, int16_t* difference);

}  // namespace bitexact
