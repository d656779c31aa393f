// Measures for comparing encodes. No choice of the encoder depends on them.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "codec/picture/picture.h"

namespace bitexact {

class PsnrMeter {
 public:
  // The pictures agree in chroma format and depth, and both hold `area`.
  void add(const Picture& source, const Picture& decoded, const Rect& area);
  // In dB, from the mean squared error over all pictures. Infinite for a plane that is equal or absent.
  std::array<double, 3> psnr() const;

 private:
  std::array<double, 3> noise_{};
  std::array<double, 3> peak_{};
};

struct RatePoint {
  double rate = 0;  // in any unit
  double psnr = 0;
};

// The Bjontegaard delta rate: how many percent more `test` spends than `anchor`, on average over the PSNRs
// that both reach. The curves are monotone piecewise cubics of log rate. There is no answer unless each has
// two or more points, of distinct and finite PSNR, and they overlap.
std::optional<double> bd_rate(const std::vector<RatePoint>& anchor, const std::vector<RatePoint>& test);

}  // namespace bitexact
