// The twins of deblocking.h.

// The tables' entries for an indexA in one word: 0, then tC0 for each bS below 4.
inline constexpr auto kPackedTc0 = table_of<uint32_t, 52>(
    [](int indexA) { return kTc0[0][indexA] << 8 | kTc0[1][indexA] << 16 | kTc0[2][indexA] << 24; });

struct Limits {
  Vec<Full> alpha;
  Vec<Full> beta;
  Vec<Full> tC0;
  Vec<Full> bS;
};

// `indices(block)` gives those of a 128-bit block, and `quarters` has the place in `bS` of each lane.
template <class Sample, class Indices>
HWY_INLINE Limits limits_of(Strengths bS, const int16_t* quarters, Indices indices, int bit_depth) {
  const Full d;
  const auto each = [&](auto entry) HWY_ATTR {
    return from_blocks(d, [&](int block) HWY_ATTR { return entry(indices(block)); });
  };
  const auto scaled = [&](Vec<Full> v)
                          HWY_ATTR { return sizeof(Sample) == 1 ? v : ShiftLeftSame(v, bit_depth - 8); };
  const auto bytes = [](auto tag, uint32_t word) HWY_ATTR {
    return BitCast(tag, Set(hn::Repartition<uint32_t, decltype(tag)>(), word));
  };
  const Vec<Full> strengths =
      And(TableLookupBytes(bytes(d, std::bit_cast<uint32_t>(bS)), LoadU(d, quarters)), splat(d, 255));
  const Vec<Full> tC0 =
      each([&](FilterIndices i) HWY_ATTR { return bytes(Words<8>(), kPackedTc0[i.indexA]); });
  return {scaled(each([](FilterIndices i) HWY_ATTR { return splat(Words<8>(), kAlpha[i.indexA]); })),
          scaled(each([](FilterIndices i) HWY_ATTR { return splat(Words<8>(), kBeta[i.indexB]); })),
          scaled(TableLookupBytes(tC0, strengths)), strengths};
}

// 8-468
template <class Edge>
HWY_INLINE hn::Mask<Full> filterSamplesFlag(Edge& e, const Limits& t) {
  return And(And(t.bS > Zero(Full()), distance(e.p(0), e.q(0)) < t.alpha),
             Max(distance(e.p(1), e.p(0)), distance(e.q(1), e.q(0))) < t.beta);
}

// p0 where bS is 4 and only that sample changes
HWY_INLINE Vec<Full> mildly_filtered(Vec<Full> p0, Vec<Full> p1, Vec<Full> q1) {
  return rounded(p1 + p1 + p0 + q1, 2);
}

template <class Edge>
HWY_INLINE void move_towards_each_other(Edge& e, Vec<Full> delta) {
  e.p(0) += delta;
  e.q(0) -= delta;
}

// 8.7.2.3
template <class Edge>
HWY_INLINE void filter_weakly(Edge e, const Limits& t, int bit_depth) {
  const auto filtered = filterSamplesFlag(e, t);
  const auto smooth_p = And(filtered, distance(e.p(2), e.p(0)) < t.beta);
  const auto smooth_q = And(filtered, distance(e.q(2), e.q(0)) < t.beta);
  const Vec<Full> tC = t.tC0 - VecFromMask(Full(), smooth_p) - VecFromMask(Full(), smooth_q);
  const Vec<Full> delta = IfThenElseZero(filtered, within(tC, step_across(e)));
  const Vec<Full> mean = rounded(e.p(0) + e.q(0), 1);
  e.p(1) += IfThenElseZero(smooth_p, within(t.tC0, hn::ShiftRight<1>(e.p(2) + mean) - e.p(1)));
  e.q(1) += IfThenElseZero(smooth_q, within(t.tC0, hn::ShiftRight<1>(e.q(2) + mean) - e.q(1)));
  move_towards_each_other(e, delta);
  e.template store<2>(bit_depth);
}

// 8.7.2.4
template <class Edge>
HWY_INLINE void filter_strongly(Edge e, const Limits& t, int bit_depth) {
  using Side = std::array<Vec<Full>, 4>;
  const Side p{e.p(0), e.p(1), e.p(2), e.p(3)};
  const Side q{e.q(0), e.q(1), e.q(2), e.q(3)};
  const auto filtered = filterSamplesFlag(e, t);
  const auto close = And(filtered, distance(p[0], q[0]) < hn::ShiftRight<2>(t.alpha) + splat(Full(), 2));
  const auto filter_side = [&](const Side& a, const Side& b, auto result) HWY_ATTR
      __attribute__((always_inline)) {
    const auto smooth = And(close, distance(a[2], a[0]) < t.beta);
    const std::array<Vec<Full>, 3> strong = strongly_filtered(a, b[0], b[1]);
    result(0) = IfThenElse(filtered, mildly_filtered(a[0], a[1], b[1]), a[0]);
    for (int i = 0; i < 3; ++i) result(i) = IfThenElse(smooth, strong[i], result(i));
  };
  filter_side(p, q, [&](int i) HWY_ATTR -> Vec<Full>& { return e.p(i); });
  filter_side(q, p, [&](int i) HWY_ATTR -> Vec<Full>& { return e.q(i); });
  e.template store<3>(bit_depth);
}

template <bool Vertical, class Sample>
void filter_luma(Sample* q0, ptrdiff_t stride, Strengths bS, FilterIndices indices, int bit_depth) {
  static constexpr auto kQuarters = table_of<int16_t, 16>([](int line) { return line / 4; });
  const ptrdiff_t along = Vertical ? stride : 1;
  for (int line = 0; line < 16; line += kLanes) {
    const Runs<Sample> runs{{q0 + line * along, q0 + 8 * along}};
    const Limits t = limits_of<Sample>(
        bS, &kQuarters[line], [=](int) { return indices; }, bit_depth);
    if (bS[0] == 4)
      filter_strongly(EdgeSamples<Sample, Vertical, 8, 4>(runs, stride), t, bit_depth);
    else
      filter_weakly(EdgeSamples<Sample, Vertical, 8, 3>(runs, stride), t, bit_depth);
  }
}

template <bool Vertical, class Sample>
void filter_chroma(const BothChroma<Sample>& q0, Strengths bS, std::array<FilterIndices, 2> indices,
                   int bit_depth) {
  static constexpr auto kQuarters = table_of<int16_t, 16>([](int line) { return line % 8 / 2; });
  for (int iCbCr = 0; iCbCr < 2; iCbCr += kStretches) {
    EdgeSamples<Sample, Vertical, 8, 2> e({{q0.first[iCbCr], q0.first[1]}}, q0.stride);
    const Limits t = limits_of<Sample>(
        bS, kQuarters.data(), [=](int block) { return indices[iCbCr + block]; }, bit_depth);
    const auto filtered = filterSamplesFlag(e, t);
    if (bS[0] == 4) {
      e.p(0) = IfThenElse(filtered, mildly_filtered(e.p(0), e.p(1), e.q(1)), e.p(0));
      e.q(0) = IfThenElse(filtered, mildly_filtered(e.q(0), e.q(1), e.p(1)), e.q(0));
    } else {
      move_towards_each_other(e, IfThenElseZero(filtered, within(t.tC0 + splat(Full(), 1), step_across(e))));
    }
    e.template store<1>(bit_depth);
  }
}
