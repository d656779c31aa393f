#include "codec/encode/quality.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "codec/encode/distortion.h"

namespace bitexact {
namespace {

// Log rate over PSNR: a Hermite spline with the slopes of Fritsch and Butland.
class Curve {
 public:
  explicit Curve(std::vector<RatePoint> points) {
    const auto unusable = [](const RatePoint& p) { return !std::isfinite(p.psnr) || !(p.rate > 0); };
    if (std::ranges::any_of(points, unusable)) return;
    std::ranges::sort(points, {}, &RatePoint::psnr);
    for (const RatePoint& point : points) {
      x_.push_back(point.psnr);
      y_.push_back(std::log(point.rate));
    }
  }

  bool usable() const { return x_.size() >= 2 && std::ranges::adjacent_find(x_) == x_.end(); }
  double first() const { return x_.front(); }
  double last() const { return x_.back(); }

  double integral(double from, double to) const {
    double sum = 0;
    for (size_t i = 0; i + 1 < x_.size(); ++i) sum += area(i, to) - area(i, from);
    return sum;
  }

 private:
  double width(size_t piece) const { return x_[piece + 1] - x_[piece]; }
  double secant(size_t piece) const { return (y_[piece + 1] - y_[piece]) / width(piece); }

  double slope(size_t i) const {
    if (x_.size() == 2) return secant(0);
    if (i == 0) return end_slope(0, 1);
    if (i + 1 == x_.size()) return end_slope(i - 1, i - 2);
    if (secant(i - 1) * secant(i) <= 0) return 0;
    const double before = 2 * width(i) + width(i - 1);
    const double after = width(i) + 2 * width(i - 1);
    return (before + after) / (before / secant(i - 1) + after / secant(i));
  }

  double end_slope(size_t outer, size_t inner) const {
    const double share = width(outer) / (width(outer) + width(inner));
    const double estimate = secant(outer) + share * (secant(outer) - secant(inner));
    return std::clamp(estimate, std::min(0.0, 3 * secant(outer)), std::max(0.0, 3 * secant(outer)));
  }

  // Under the part of piece `i` that lies before `x`.
  double area(size_t i, double x) const {
    const double t = std::clamp(x - x_[i], 0.0, width(i));
    const double square = (3 * secant(i) - 2 * slope(i) - slope(i + 1)) / width(i);
    const double cube = (slope(i) + slope(i + 1) - 2 * secant(i)) / (width(i) * width(i));
    return t * (y_[i] + t * (slope(i) / 2 + t * (square / 3 + t * cube / 4)));
  }

  std::vector<double> x_;
  std::vector<double> y_;
};

// From the first two bytes of a NAL unit, by Table 7-1 in both standards.
}  // namespace

void PsnrMeter::add(const Picture& source, const Picture& decoded, const Rect& area) {
  const PictureFormat& format = source.format();
  for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
    const Rect block = format.in_plane(cIdx, area);
    const double largest = (1 << format.bit_depth(cIdx)) - 1;
    noise_[cIdx] += static_cast<double>(squared_error(source, decoded, cIdx, block));
    peak_[cIdx] += largest * largest * block.width * block.height;
  }
}

std::array<double, 3> PsnrMeter::psnr() const {
  std::array<double, 3> result{};
  for (int cIdx = 0; cIdx < 3; ++cIdx)
    result[cIdx] = noise_[cIdx] > 0 ? 10 * std::log10(peak_[cIdx] / noise_[cIdx])
                                    : std::numeric_limits<double>::infinity();
  return result;
}

std::optional<double> bd_rate(const std::vector<RatePoint>& anchor, const std::vector<RatePoint>& test) {
  const Curve before(anchor);
  const Curve after(test);
  if (!before.usable() || !after.usable()) return {};
  const double from = std::max(before.first(), after.first());
  const double to = std::min(before.last(), after.last());
  if (from >= to) return {};
  return 100 * std::expm1((after.integral(from, to) - before.integral(from, to)) / (to - from));
}

}  // namespace bitexact
