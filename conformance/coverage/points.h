// The points of a standard, and which profiles can reach each.
#pragma once

#include "codec/bits/error.h"
#include "conformance/coverage/probed/probed.h"
#include "conformance/suite/profiles.h"

namespace bitexact {

// A line of a standard's reach.txt.
struct ReachRule {
  std::string pattern;
  bool never = false;
  ToolSet needs = 0;
  std::string reason;
};

const std::vector<ReachRule>& reach_rules(Codec codec);

struct Reach {
  // Adds what the rules say of a point or of a typo.
  void restrict_by(Codec codec, std::string_view name);
  // Without a profile, in any.
  bool possible_in(const ProfileTools* profile) const {
    return why_not.empty() && (profile == nullptr || profile->has(needs));
  }

  ToolSet needs = 0;
  std::string why_not;  // empty if some legal stream can reach it
};

struct CoveragePoint : probed::Point {
  Reach reach;
};

const std::vector<CoveragePoint>& points_of(Codec codec);

inline probed::Which probed_standard(Codec codec) {
  return codec == Codec::h264 ? probed::Which::h264 : probed::Which::hevc;
}

}  // namespace bitexact
