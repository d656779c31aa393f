// What streams exercise.
#pragma once

#include <iosfwd>
#include <map>

#include "codec/bits/limits.h"
#include "conformance/coverage/points.h"

namespace bitexact {

// By a point's number.
using Reached = std::vector<uint8_t>;

struct StreamCoverage {
  Codec codec = Codec::hevc;
  ToolSet tools = 0;  // of the profiles that it claims
  Reached reached;
};

// The stream is in the standard syntax. Throws what decoding it throws.
StreamCoverage measure_coverage(Codec codec, std::istream& stream, const Limits& limits = {});

struct PointCount {
  // Rounded down, so that only all is 100.00.
  std::string percent() const;

  int reached = 0;
  int reachable = 0;
};

// Of a set of streams of one standard, for a decoder of one profile or, without one, of all.
class Coverage {
 public:
  explicit Coverage(Codec of, const ProfileTools* in = nullptr) : codec(of), profile(in) {}

  // False if a decoder of the profile need not decode the stream, which then does not count.
  bool add(const StreamCoverage& stream);
  // The same streams, for a narrower profile.
  Coverage within(const ProfileTools& narrower) const;

  int streams() const;
  bool has_reached(const CoveragePoint& point) const;
  bool misses(const CoveragePoint& point) const {
    return point.reach.possible_in(profile) && !has_reached(point);
  }
  // Of the points whose names start so.
  PointCount count(std::string_view start = {}) const;
  // The points that a stream has reached although the rules say that its profile cannot.
  std::vector<std::string> contradictions() const;

  const Codec codec;
  const ProfileTools* const profile;

 private:
  struct Group {
    int streams = 0;
    Reached reached;
  };
  std::map<ToolSet, Group> groups_;
};

}  // namespace bitexact
