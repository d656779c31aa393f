#include "codec/hevc/kernels/inter.h"
#include "property/kernel_trials.h"

namespace bitexact::hevc {
namespace {

TEST_CASE("HEVC's SIMD inter prediction gives the plain samples") {
  check_twins(kDeepestSimd, []<class Sample>(Trial<Sample> t) {
    const bool luma = t.flag();
    const int width = t.one_of({2, 4, 6, 8, 12, 16, 24, 32, 48, 64});
    const int height = t.one_of({2, 4, 6, 8, 12, 16, 24, 32, 48, 64});
    std::array sources{t.samples(), t.samples()};
    std::vector<Reference<Sample>> from;
    for (int i = t.flag(); i < 2; ++i) {
      const auto fraction = [&] { return t.flag() ? t.between(1, luma ? 3 : 7) : 0; };
      from.push_back({t.block_of(sources[i], width, height).data, t.kSide, fraction(), fraction()});
    }
    const int shift = prediction_shift(t.bit_depth) + t.between(0, 7) + (from.size() == 2);
    const Weighting weights{t.between(-127, 255), from.size() == 2 ? t.between(-127, 255) : 0,
                            t.between(-t.most(), t.most()) << (shift - 1), shift};
    const bool weighted = t.flag();
    t.compare(kernels_for, [&](const Kernels<Sample>& k, auto& canvas) {
      (luma ? k.predict_luma : k.predict_chroma)(t.block_of(canvas, width, height), from,
                                                 weighted ? &weights : nullptr, t.bit_depth);
    });
  });
}

TEST_CASE("HEVC's SIMD intra prediction gives the plain samples") {
  check_twins(kDeepestSimd, []<class Sample>(Trial<Sample> t) {
    IntraEdge<Sample> p;
    std::copy_n(t.samples().begin(), p.line.size(), p.line.begin());
    const int nTbS = t.one_of({4, 8, 16, 32});
    const int mode = t.between(2, 34);
    t.compare(kernels_for, [&](const Kernels<Sample>& k, auto& canvas) {
      const Plane<Sample> block = t.block_of(canvas, nTbS, nTbS);
      k.predict_planar(p, block);
      k.predict_angular(p, mode, block.window({40, 0, nTbS, nTbS}));
      IntraEdge<Sample> pF;
      k.smooth_edge(p, nTbS, pF);
      std::copy(&pF[-2 * nTbS], &pF[2 * nTbS + 1], canvas.begin());
    });
  });
}

TEST_CASE("HEVC's SIMD transforms give the plain samples") {
  check_twins(kDeepestSimd, []<class Sample>(Trial<Sample> t) {
    const int nTbS = t.one_of({4, 8, 16, 32});
    const int largest = t.one_of({100, 2000, 32767});
    const int sparseness = t.one_of({0, 3, 40});
    const int columns = t.between(1, nTbS);
    std::vector<ScaledCoefficient> d;
    for (int i = t.between(0, nTbS - 1) * columns; i < nTbS * columns; i += 1 + t.between(0, sparseness))
      d.push_back({static_cast<uint8_t>(i % columns), static_cast<uint8_t>(nTbS - 1 - i / columns),
                   t.between(-largest - 1, largest)});
    const bool dst = t.flag();
    t.compare(kernels_for, [&](const Kernels<Sample>& k, auto& canvas) {
      k.transform_and_add(d, dst, t.bit_depth, t.block_of(canvas, nTbS, nTbS));
    });
  });
}

TEST_CASE("HEVC's SIMD deblocking gives the plain samples") {
  check_twins(kDeepestSimd, []<class Sample>(Trial<Sample> t) {
    const bool luma = t.flag();
    const bool vertical = t.flag();
    const auto scaled = [&](int most) {
      return static_cast<int16_t>(t.between(0, most) << (t.bit_depth - 8));
    };
    std::vector<EdgeStretch<Sample>> stretches(t.between(1, 64));
    for (EdgeStretch<Sample>& stretch : stretches)
      stretch = {nullptr, scaled(64), {scaled(24), scaled(24)}, t.between(0, 7) > 0, t.between(0, 7) > 0};
    t.compare(kernels_for, [&](const Kernels<Sample>& k, auto& canvas) {
      for (int i = 0; i < std::ssize(stretches); ++i)
        stretches[i].q0 = &t.block_of(canvas, 64, 64).at(i % 8 * 8, i / 8 * 8);
      (luma ? k.filter_luma : k.filter_chroma)[vertical](stretches, t.kSide, t.bit_depth);
    });
  });
}

TEST_CASE("HEVC's SIMD SAO gives the plain samples") {
  check_twins(kDeepestSimd, []<class Sample>(Trial<Sample> t) {
    const int width = 4 * t.between(1, 16);
    const int height = t.between(1, 64);
    const int most = ((1 << (std::min(t.bit_depth, 10) - 5)) - 1) << std::max(t.bit_depth - 10, 0);
    SaoOffsets offsets;
    for (int& offset : offsets) offset = t.between(-most, most);
    const bool band = t.flag();
    const int kind = t.between(0, band ? 31 : 3);
    std::vector<Sample> source = t.samples();
    t.compare(kernels_for, [&](const Kernels<Sample>& k, auto& canvas) {
      (band ? k.add_band_offsets : k.add_edge_offsets)(t.block_of(source, width, height), offsets, kind,
                                                       t.bit_depth, t.block_of(canvas, width, height));
    });
  });
}

}  // namespace
}  // namespace bitexact::hevc
