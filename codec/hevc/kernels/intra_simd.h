// The twins of intra.h.

template <class Sample>
void smooth_edge(const IntraEdge<Sample>& p, int nTbS, IntraEdge<Sample>& pF) {
  const Full d;
  for (int i = 1 - 2 * nTbS; i < 2 * nTbS; i += kLanes) {
    const Vec<Full> middle = load_samples(d, &p[i]);
    const Vec<Full> sum = load_samples(d, &p[i - 1]) + middle + middle + load_samples(d, &p[i + 1]);
    store_first(clipped<Sample>(d, rounded(sum, 2), kDeepestSimd), kLanes, &pF[i]);
  }
  for (const int end : {-2 * nTbS, 2 * nTbS}) pF[end] = p[end];
}

template <class Sample>
void predict_planar(const IntraEdge<Sample>& p, const Plane<Sample>& block) {
  const Plane<Sample> to = block;
  const int N = to.width;
  const int top_right = p.above(N);
  for_each_strip(
      N, [&]<class D>(D d, int x, int count) HWY_ATTR __attribute__((always_inline)) {
        const Vec<D> from_left = Iota(d, static_cast<int16_t>(x + 1));
        const Zipped<D> across = zipped(d, splat(d, N) - from_left, from_left);
        const Zipped<D> ends = zipped(d, load_samples(d, &p[1 + x]), splat(d, p.left(N)));
        for (int y = 0; y < N; ++y) {
          Sums<D> sums = sums_from(d, N);
          sums.add(across, factors(d, p.left(y), top_right));
          sums.add(ends, factors(d, N - 1 - y, y + 1));
          store_first(clipped<Sample>(d, sums.shifted(floor_log2(N) + 1), kDeepestSimd), count, &to.at(x, y));
        }
      });
}

template <int N, class Sample>
void predict_angular_block(const IntraEdge<Sample>& p, int predModeIntra, const Plane<Sample> to) {
  using D = WordsFor<N>;
  const D d;
  const AngularReferences<N, Sample> references(p, predModeIntra);
  const auto row = [&](int x, int y) HWY_ATTR __attribute__((always_inline)) {
    const Sample* from = references.row(y) + x;
    const Vec<D> a = load_samples(d, from);
    return a + MulFixedPoint15(load_samples(d, from + 1) - a, splat(d, references.iFact(y) << 10));
  };
  const auto samples = [&](Vec<D> v) HWY_ATTR { return clipped<Sample>(d, v, kDeepestSimd); };
  for (int x = 0; x < N; x += kLanesOf<D>) {
    if (references.vertical) {
      for (int y = 0; y < N; ++y) store_first(samples(row(x, y)), N, &to.at(x, y));
      continue;
    }
    const Runs<Sample> squares{{to.row(x), to.row(N > 8 ? x + 8 * (kStretches - 1) : x)}};
    for (int y = 0; y < N; y += 8) {
      std::array<Vec<D>, 8> rows;
      for (int i = 0; i < 8; ++i) rows[i] = i < N ? row(x, y + i) : Zero(d);
      transpose(rows);
      for (int i = 0; i < std::min(N, 8); ++i) squares.store(samples(rows[i]), N, i * to.stride + y);
    }
  }
}

template <class Sample>
void predict_angular(const IntraEdge<Sample>& p, int predModeIntra, const Plane<Sample>& to) {
  with_block_size(to.width, [&](auto size) HWY_ATTR { predict_angular_block<size>(p, predModeIntra, to); });
}
