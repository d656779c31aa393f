// The twins of deblocking.h.

// The stretches that one vector holds. Where a list has too few, its last counts twice, which does no harm.
template <class Sample>
class StretchGroup {
 public:
  HWY_INLINE StretchGroup(std::span<const EdgeStretch<Sample>> stretches, size_t first)
      : of_{&stretches[first], &stretches[std::min(first + kStretches, stretches.size()) - 1]} {}

  HWY_INLINE Runs<Sample> q0() const { return {{of_[0]->q0, of_[1]->q0}}; }
  HWY_INLINE Vec<Full> beta() const {
    return rearranged<[](int) { return 0; }>(Full(), limits());
  }
  HWY_INLINE Vec<Full> tC() const {
    return rearranged<[](int line) { return 1 + line / 4; }>(Full(), limits());
  }
  HWY_INLINE hn::Mask<Full> filter_p() const { return TestBit(sides(), splat(Full(), 1)); }
  HWY_INLINE hn::Mask<Full> filter_q() const { return TestBit(sides(), splat(Full(), 256)); }

 private:
  // All members from beta on, as four lanes.
  HWY_INLINE Vec<Full> limits() const {
    static_assert(offsetof(EdgeStretch<Sample>, filter_q) - offsetof(EdgeStretch<Sample>, beta) == 7);
    return from_blocks(Full(), [&](int i) HWY_ATTR {
      int64_t all = 0;
      std::memcpy(&all, reinterpret_cast<const std::byte*>(of_[i]) + offsetof(EdgeStretch<Sample>, beta), 8);
      return BitCast(Words<8>(), Set(hn::FixedTag<int64_t, 2>(), all));
    });
  }
  HWY_INLINE Vec<Full> sides() const {
    return rearranged<[](int) { return 3; }>(Full(), limits());
  }

  std::array<const EdgeStretch<Sample>*, 2> of_;
};

// A segment is judged by its first and last line.
HWY_INLINE Vec<Full> first_line(Vec<Full> v) {
  return rearranged<[](int line) { return line & 4; }>(Full(), v);
}
HWY_INLINE Vec<Full> last_line(Vec<Full> v) {
  return rearranged<[](int line) { return line | 3; }>(Full(), v);
}

template <bool Vertical, class Sample>
HWY_INLINE void filter_luma_group(const StretchGroup<Sample>& group, ptrdiff_t stride, int bitDepth) {
  using V = Vec<Full>;
  const Full d;
  EdgeSamples<Sample, Vertical, 8, 4> e(group.q0(), stride);
  const std::array<V, 4> p{e.p(0), e.p(1), e.p(2), e.p(3)};
  const std::array<V, 4> q{e.q(0), e.q(1), e.q(2), e.q(3)};
  const V beta = group.beta();
  const V tC = group.tC();

  const V dp_of_line = distance(p[2] + p[0], p[1] + p[1]);
  const V dq_of_line = distance(q[2] + q[0], q[1] + q[1]);
  const V dp = first_line(dp_of_line) + last_line(dp_of_line);
  const V dq = first_line(dq_of_line) + last_line(dq_of_line);
  const auto filtered = dp + dq < beta;
  if (AllFalse(d, filtered)) return;
  const V dSam =
      VecFromMask(d, And(And(hn::ShiftLeft<1>(dp_of_line + dq_of_line) < hn::ShiftRight<2>(beta),
                             distance(p[3], p[0]) + distance(q[0], q[3]) < hn::ShiftRight<3>(beta)),
                         distance(p[0], q[0]) < rounded(tC * splat(d, 5), 1)));
  const auto strong = And(filtered, MaskFromVec(And(first_line(dSam), last_line(dSam))));

  // (9 * (q0 - p0) - 3 * (q1 - p1) + 8) >> 4, within 16 bits
  const V step = MulFixedPoint15((q[0] - p[0]) * splat(d, 3) - (q[1] - p[1]), splat(d, 3 << 11));
  const auto weak = And(AndNot(strong, filtered), Abs(step) < tC * splat(d, 10));
  const V side_threshold = hn::ShiftRight<3>(beta + hn::ShiftRight<1>(beta));
  const auto weak_side = [&](V& a0, V& a1, V a2, V delta, V activity, auto open) HWY_ATTR {
    const V change = within(hn::ShiftRight<1>(tC), hn::ShiftRight<1>(rounded(a2 + a0, 1) - a1 + delta));
    a1 += IfThenElseZero(And(And(weak, open), activity < side_threshold), change);
    a0 += IfThenElseZero(And(weak, open), delta);
  };
  const V delta = within(tC, step);
  weak_side(e.p(0), e.p(1), p[2], delta, dp, group.filter_p());
  weak_side(e.q(0), e.q(1), q[2], Neg(delta), dq, group.filter_q());
  if (AllFalse(d, strong)) return e.template store<2>(bitDepth);

  const std::array<V, 3> strong_p = strongly_filtered(p, q[0], q[1]);
  const std::array<V, 3> strong_q = strongly_filtered(q, p[0], p[1]);
  const V limit_p = IfThenElseZero(And(strong, group.filter_p()), tC + tC);
  const V limit_q = IfThenElseZero(And(strong, group.filter_q()), tC + tC);
  for (int i = 0; i < 3; ++i) {
    e.p(i) += within(limit_p, strong_p[i] - p[i]);
    e.q(i) += within(limit_q, strong_q[i] - q[i]);
  }
  e.template store<3>(bitDepth);
}

template <bool Vertical, class Sample>
void filter_luma(std::span<const EdgeStretch<Sample>> stretches, ptrdiff_t stride, int bitDepth) {
  for (size_t i = 0; i < stretches.size(); i += kStretches)
    filter_luma_group<Vertical>(StretchGroup<Sample>(stretches, i), stride, bitDepth);
}

template <bool Vertical, class Sample>
void filter_chroma(std::span<const EdgeStretch<Sample>> stretches, ptrdiff_t stride, int bitDepth) {
  for (size_t i = 0; i < stretches.size(); i += kStretches) {
    const StretchGroup<Sample> group(stretches, i);
    EdgeSamples<Sample, Vertical, 4, 2> e(group.q0(), stride);
    const Vec<Full> delta = within(group.tC(), step_across(e));
    e.p(0) += IfThenElseZero(group.filter_p(), delta);
    e.q(0) -= IfThenElseZero(group.filter_q(), delta);
    e.template store<1>(bitDepth);
  }
}
