// The sample arithmetic of the deblocking filter (8.7.2.2 to 8.7.2.4).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace bitexact::h264 {

// bS for each quarter of an edge. Either all four are 4 or none is.
using Strengths = std::array<uint8_t, 4>;

template <class Sample>
struct Edge {
  Sample* q0;        // of the first line
  ptrdiff_t across;  // from q0 to q1
  ptrdiff_t along;   // from one line to the next
  int lines;
};

// indexA and indexB lie in 0..51.
template <class Sample>
void filter_edge(const Edge<Sample>& edge, const Strengths& bS, int indexA, int indexB, int bit_depth,
                 bool chromaStyleFilteringFlag);

}  // namespace bitexact::h264
