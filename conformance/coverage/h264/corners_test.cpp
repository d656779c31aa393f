#include <catch2/catch.hpp>
#include <sstream>

#include "conformance/coverage/coverage.h"
#include "conformance/generate/generate.h"

namespace bitexact {
namespace {

TEST_CASE("each H.264 corner is reached by the directed stream of its name, and not by any stream") {
  const auto coverage_of = [](const std::string& directed, uint64_t seed) {
    std::istringstream input(
        generate({.codec = Codec::h264, .seed = seed, .profile = {}, .directed = directed}).bytes);
    Coverage coverage(Codec::h264);
    coverage.add(measure_coverage(Codec::h264, input));
    return coverage;
  };
  const Coverage unrelated = coverage_of("chroma-qp", 0);
  int corners = 0;
  for (const CoveragePoint& point : points_of(Codec::h264)) {
    if (!point.name.starts_with("corner ")) continue;
    ++corners;
    CAPTURE(point.name);
    CHECK_FALSE(unrelated.has_reached(point));
    for (const uint64_t seed : {0, 1}) CHECK(coverage_of(point.name.substr(7), seed).has_reached(point));
  }
  CHECK(corners == 15);
}

}  // namespace
}  // namespace bitexact
