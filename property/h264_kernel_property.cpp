#include "codec/h264/kernels/kernels.h"
#include "property/kernel_trials.h"

namespace bitexact::h264 {
namespace {

template <class Sample>
BothChroma<Sample> side_by_side(const Plane<Sample>& block) {
  return {{block.data, block.data + 32}, block.stride};
}

TEST_CASE("H.264's SIMD interpolation gives the plain samples") {
  check_twins(kDeepestSimd, []<class Sample>(Trial<Sample> t) {
    const int width = t.one_of({4, 8, 16});
    const int height = t.one_of({4, 8, 16});
    const int chroma_height = t.flag() ? height : height / 2;
    std::vector<Sample> source = t.samples();
    const Plane<const Sample> from = t.block_of(source, width, height);
    const int x = t.between(0, 7);
    const int y = t.between(0, 7);
    const bool average = t.flag();
    t.compare(kernels_for, [&](const Kernels<Sample>& k, auto& canvas) {
      const Plane<Sample> to = t.block_of(canvas, width, height);
      k.interpolate_luma(to, from.data, from.stride, x % 4, y % 4, average, t.bit_depth);
      k.interpolate_chroma(side_by_side(to.window({0, 32})), side_by_side(from), width / 2, chroma_height, x,
                           y, average);
    });
  });
}

TEST_CASE("H.264's SIMD weighting gives the plain samples") {
  check_twins(kDeepestSimd, []<class Sample>(Trial<Sample> t) {
    const int width = t.one_of({2, 4, 8, 16});
    const int height = t.one_of({2, 4, 8, 16});
    const auto offset = [&] { return t.between(-128, 127) << (t.bit_depth - 8); };
    const Weights weights{
        t.between(0, 7), {t.between(-128, 128), t.between(-128, 128)}, {offset(), offset()}};
    std::vector<Sample> second = t.samples();
    const int X = t.flag();
    t.compare(kernels_for, [&](const Kernels<Sample>& k, auto& canvas) {
      const Plane<Sample> block = t.block_of(canvas, width, height);
      k.weight_one(block, weights, X, t.bit_depth);
      k.weight_two(block.window({32, 0, width, height}), t.block_of(second, width, height), weights,
                   t.bit_depth);
    });
  });
}

TEST_CASE("H.264's SIMD intra prediction gives the plain samples") {
  check_twins(kDeepestSimd, []<class Sample>(Trial<Sample> t) {
    const auto mostly = [&] { return t.between(0, 5) > 0; };
    const IntraBorder border{mostly(), mostly(), mostly(), mostly(), t.flag()};
    const int size = t.one_of({4, 8});
    const int width = t.one_of({8, 16});
    const int height = t.one_of({width, 16});
    t.compare(kernels_for, [&](const Kernels<Sample>& k, auto& canvas) {
      const Plane<Sample> all = t.block_of(canvas, width, height);
      for (int mode = 0; mode < 9; ++mode)
        if (border.allows(static_cast<IntraMode>(mode)))
          k.predict_nxn(all.window({mode % 3 * 20, mode / 3 * 12, size, size}), static_cast<IntraMode>(mode),
                        border, t.bit_depth);
      k.predict_plane(all.window({0, 48, width, height}), t.bit_depth);
    });
  });
}

TEST_CASE("H.264's SIMD transforms give the plain samples") {
  check_twins(kDeepestSimd, []<class Sample>(Trial<Sample> t) {
    const int size = t.one_of({4, 8});
    // The sum of the magnitudes stays near what 8.5.12 allows for the values in a transform.
    const int rarity = t.one_of({1, 4, 16});
    const int largest = (t.one_of({1, 8, 128}) << t.bit_depth) * rarity / 16;
    std::array<int32_t, 64> d{};
    for (int32_t& value : d) value = t.between(1, rarity) == 1 ? t.between(-largest, largest) : 0;
    const int width = t.one_of({8, 16});
    const int height = t.one_of({width, 16});
    t.compare(kernels_for, [&](const Kernels<Sample>& k, auto& canvas) {
      const Plane<Sample> block = t.block_of(canvas, size, size);
      k.transform_and_add(block, d.data(), t.bit_depth);
      k.add_dcs(block.window({32, 0, width, height}), d.data(), t.bit_depth);
      const uint64_t significant = k.significant_levels(d.data(), size * size);
      for (int i = 0; i < 64; ++i) canvas[i] = significant >> i & 1;
    });
  });
}

TEST_CASE("sign-estimate's SIMD extrapolation gives the plain gaps") {
  check_twins(kDeepestSimd, []<class Sample>(Trial<Sample> t) {
    const int size = t.one_of({4, 8});
    const auto mostly = [&] { return t.between(0, 15) > 0; };
    const SidesAvailable available{mostly(), mostly(), mostly()};
    t.compare(kernels_for, [&](const Kernels<Sample>& k, auto& canvas) {
      for (int x = 0; x < 64; x += 4) {
        std::array<int16_t, 16> gaps{};
        k.find_gaps(t.block_of(canvas, size, size).window({x, x, size, size}), available, t.bit_depth,
                    gaps.data());
        std::memcpy(&canvas[8 * x], gaps.data(), sizeof gaps);
      }
    });
  });
}

TEST_CASE("H.264's SIMD deblocking gives the plain samples") {
  check_twins(kDeepestSimd, []<class Sample>(Trial<Sample> t) {
    const bool vertical = t.flag();
    const auto draw = [&](int least, int most) { return static_cast<uint8_t>(t.between(least, most)); };
    const Strengths bS = t.between(0, 2) == 0 ? Strengths{4, 4, 4, 4}
                                              : Strengths{draw(0, 3), draw(0, 3), draw(0, 3), draw(0, 3)};
    const std::array<FilterIndices, 2> indices{{{draw(12, 51), draw(12, 51)}, {draw(12, 51), draw(12, 51)}}};
    t.compare(kernels_for, [&](const Kernels<Sample>& k, auto& canvas) {
      const Plane<Sample> block = t.block_of(canvas, 16, 16);
      k.filter_luma[vertical](block.data, block.stride, bS, indices[0], t.bit_depth);
      k.filter_chroma[vertical](side_by_side(block.window({0, 32})), bS, indices, t.bit_depth);
    });
  });
}

}  // namespace
}  // namespace bitexact::h264
