#include <sstream>

#include "conformance/coverage/coverage.h"
#include "conformance/generate/generate.h"
#include "testing/catch.h"

namespace bitexact {
namespace {

TEST_CASE("each corner is reached by the directed stream of its name, and not by any stream") {
  const Codec codec = GENERATE(Codec::h264, Codec::hevc);
  const auto coverage_of = [codec](const std::string& directed, uint64_t seed) {
    std::istringstream input(
        generate({.codec = codec, .seed = seed, .profile = {}, .directed = directed}).bytes);
    Coverage coverage(codec);
    coverage.add(measure_coverage(codec, input));
    return coverage;
  };
  const Coverage unrelated = coverage_of(codec == Codec::h264 ? "chroma-qp" : "deblocking-thresholds", 0);
  int corners = 0;
  for (const CoveragePoint& point : points_of(codec)) {
    if (!point.name.starts_with("corner ")) continue;
    ++corners;
    CAPTURE(point.name);
    CHECK_FALSE(unrelated.has_reached(point));
    int reached = 0;
    for (const uint64_t seed : {0, 1}) reached += coverage_of(point.name.substr(7), seed).has_reached(point);
    // That stream leaves it to chance whether both kinds of 32x32 block have a residual.
    CHECK(reached >= (point.name == "corner scaling-lists-32x32" ? 1 : 2));
  }
  CHECK(corners == (codec == Codec::h264 ? 15 : 13));
}

}  // namespace
}  // namespace bitexact
