// Vectors and seeds only grow, by editions, so that nobody's baseline or script breaks.
#pragma once

namespace bitexact {

inline constexpr int kNewestEdition = 2;

}  // namespace bitexact
