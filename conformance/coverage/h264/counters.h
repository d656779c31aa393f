// The H.264 points that lie outside the decoder. Each counter hears of a record after the decoder has.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "codec/h264/decode/decoder.h"
#include "conformance/coverage/probed/counting.h"

namespace bitexact::h264 {

// Its prediction modes and its pairs of tools.
void count_macroblock(const SliceContext& slice, const Macroblock& mb);
void shape_macroblock_points();

inline bool is_long_term(const ReferenceFrame& entry) { return entry.has_field(Marking::long_term); }

// The order counts of the latest frames, since they began anew.
struct RecentCounts {
  // How many of those frames follow this one in output order.
  int64_t depth_of(int poc) const {
    return std::ranges::count_if(counts, [poc](int earlier) { return earlier > poc; });
  }
  void add(int poc) {
    if (counts.size() > 32) counts.erase(counts.begin());
    counts.push_back(poc);
  }

  std::vector<int> counts;
};

std::unique_ptr<Listener> event_counter(const Decoder& decoder);
std::unique_ptr<Listener> corner_counter(const Decoder& decoder);

}  // namespace bitexact::h264
