#include "codec/encode/quality.h"

#include <cmath>

#include "testing/catch.h"

namespace bitexact {
namespace {

TEST_CASE("BD-rate is the mean ratio of rates over the PSNRs in common") {
  const std::vector<RatePoint> anchor = {{1000, 41}, {420, 36}, {180, 33.5}, {100, 30}};
  CHECK(bd_rate(anchor, {{90, 30}, {162, 33.5}, {378, 36}, {900, 41}}).value() == Approx(-10));
  // The rate doubles every 3 dB, so being 3 dB worse costs 100%.
  CHECK(bd_rate({{1, 30}, {2, 33}, {4, 36}, {8, 39}}, {{2, 30}, {4, 33}, {32, 42}}).value() == Approx(100));
  // Log rates 0, 1 and 4 get the slopes 0, 1.5 and 4, so the area is 3 - 4 / 12.
  CHECK(bd_rate({{1, 30}, {1, 32}}, {{1, 30}, {std::exp(1), 31}, {std::exp(4), 32}}).value() ==
        Approx(100 * std::expm1(4.0 / 3)));
}

TEST_CASE("Curves that cannot be compared have no BD-rate") {
  const std::vector<RatePoint> anchor = {{100, 30}, {200, 33}};
  CHECK(!bd_rate(anchor, {{100, 34}, {200, 37}}));
  CHECK(!bd_rate(anchor, {{100, 31}}));
  CHECK(!bd_rate(anchor, {{100, 31}, {150, 31}, {200, 32}}));
  CHECK(!bd_rate(anchor, {{100, 31}, {200, INFINITY}}));
}

}  // namespace
}  // namespace bitexact
