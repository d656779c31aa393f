// Runs a kernel and its SIMD twins on the same random samples, and compares all that they leave behind.
#pragma once

#include <random>

#include "codec/bits/math.h"
#include "codec/picture/picture.h"
#include "codec/simd/target.h"
#include "property/choosers.h"

namespace bitexact {

template <class T>
class Trial {
 public:
  using Sample = T;
  static constexpr int kSide = 96;  // of the canvas
  static constexpr int kMargin = 12;

  Trial(uint64_t seed, int deepest)
      : random_(seed), bit_depth(sizeof(Sample) == 1 ? 8 : between(8, deepest)) {}

  // The two ends come often, as overflows happen there.
  int between(int least, int most) {
    const uint64_t draw = random_();
    return draw % 8 == 0   ? least
           : draw % 8 == 1 ? most
                           : least + static_cast<int>((draw >> 3) % (most - least + 1));
  }
  bool flag() { return random_() % 2 == 1; }
  int one_of(std::initializer_list<int> values) { return values.begin()[random_() % values.size()]; }
  int most() const { return (1 << bit_depth) - 1; }

  // Noise, the two extremes, or near-flat squares, which are what the deblocking filters act on.
  std::vector<Sample> samples() {
    std::vector<Sample> all(kSide * kSide);
    const int style = one_of({0, 1, 2, 2});
    const int base = between(0, most());
    const int step = between(0, 1 << (bit_depth - 3));
    const int noise = one_of({0, 1, 2, 8}) << (bit_depth - 8);
    for (int i = 0; i < kSide * kSide; ++i) {
      const uint64_t draw = random_();
      const int flat =
          base + step * ((i % kSide / 4 + i / kSide / 4) % 3 - 1) + static_cast<int>(draw % (noise + 1));
      all[i] = static_cast<Sample>(style == 0   ? draw & most()
                                   : style == 1 ? draw % 2 * most()
                                                : clip1(flat, bit_depth));
    }
    return all;
  }

  // A block of a canvas that has room around it.
  static Plane<Sample> block_of(std::vector<Sample>& canvas, int width, int height) {
    return {&canvas[kMargin * kSide + kMargin], kSide, width, height};
  }

  // `use(kernels, canvas)` must leave the same samples on each target as on the plain one.
  template <class KernelsFor, class Use>
  void compare(KernelsFor kernels_for, Use use) {
    const PictureFormat format{.bit_depth_luma = bit_depth, .bit_depth_chroma = bit_depth};
    const std::vector<Sample> before = samples();
    std::vector<Sample> expected = before;
    use(kernels_for(Target::plain, format).template of<Sample>(), expected);
    for (const Target target : machine_targets().first(machine_targets().size() - 1)) {
      RC_ASSERT(&kernels_for(target, format) != &kernels_for(Target::plain, format));
      std::vector<Sample> actual = before;
      use(kernels_for(target, format).template of<Sample>(), actual);
      if (actual == expected) continue;
      const auto at = std::ranges::mismatch(actual, expected).in1 - actual.begin();
      RC_FAIL(fmt::format("{} at {} bits gives {} at ({}, {}), and the plain kernel {}", target_name(target),
                          bit_depth, actual[at], at % kSide - kMargin, at / kSide - kMargin, expected[at]));
    }
  }

 private:
  std::mt19937_64 random_;

 public:
  const int bit_depth;
};

// `run` gets several trials for each case, with both types of sample.
template <class Run>
void check_twins(int deepest, Run run) {
  REQUIRE(rc::check([&] {
    const auto seed = *rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<uint64_t>()));
    for (uint64_t i = 0; i < 8; ++i) {
      run(Trial<uint8_t>(seed + i, deepest));
      run(Trial<uint16_t>(seed + i, deepest));
    }
  }));
}

}  // namespace bitexact
