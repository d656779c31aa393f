#include "codec/h264/variants/sign_estimate.h"

#include <bit>
#include <utility>

namespace bitexact::h264 {
namespace {

// (m, n) of each context of coeff_sign_diff.
constexpr int8_t kInitialisation[80][2] = {
    {0, 54},   {4, 42},   {6, 33},   {5, 35},   {6, 30},    {7, 27},   {4, 30},  {-4, 45},  {8, 20},
    {8, 15},   {7, 51},   {12, 44},  {16, 37},  {12, 46},   {10, 51},  {3, 65},  {-2, 74},  {8, 57},
    {-11, 92}, {4, 63},   {0, 53},   {4, 39},   {6, 30},    {9, 22},   {10, 18}, {8, 19},   {8, 18},
    {12, 8},   {7, 15},   {10, 7},   {4, 55},   {10, 44},   {19, 29},  {20, 30}, {13, 45},  {18, 35},
    {16, 41},  {18, 36},  {23, 31},  {8, 57},   {-6, 68},   {-7, 64},  {-8, 60}, {-13, 64}, {-15, 64},
    {-21, 70}, {-18, 60}, {-14, 50}, {-28, 73}, {-5, 23},   {3, 57},   {9, 47},  {12, 42},  {8, 50},
    {-1, 68},  {-1, 68},  {-4, 72},  {-11, 87}, {-43, 122}, {-12, 81}, {-4, 63}, {-4, 57},  {-4, 48},
    {-3, 41},  {-5, 40},  {-2, 29},  {-1, 23},  {-6, 28},   {1, 10},   {0, 8},   {2, 58},   {9, 45},
    {18, 29},  {15, 35},  {12, 42},  {12, 44},  {14, 40},   {10, 48},  {0, 69},  {-12, 90}};

}  // namespace

void SignEstimateContexts::initialise(Contexts& contexts, int SliceQPY) {
  Context* context = &contexts[kStandardContexts];
  for (const auto& [m, n] : kInitialisation) *context++ = Context::initial(m, n, SliceQPY);
}

template <int N>
int64_t SignEstimator<N>::cost(unsigned word) const {
  int64_t sum = 0;
  for (int side = 0; side < 2; ++side) {
    for (int k = 0; k < N; ++k) {
      int64_t error = gaps_[N * side + k] * block_.sample_unit();
      for (int m = 0; m < sorted_.count(); ++m) {
        const int shape = wave(m).amplitude(side) * kBasis<N>[wave(m).frequency[side]][k];
        error -= negative(m, word) ? -shape : shape;
      }
      sum += error * error;
    }
  }
  return sum;
}

// The basis is orthogonal, so two levels affect each other only along a side where they share a frequency.
template <int N>
template <int M>
typename SignEstimator<N>::template Terms<M> SignEstimator<N>::flip_terms() const {
  std::array<std::array<int, 2>, M> frequency;
  std::array<std::array<int64_t, 2>, M> amplitude;
  for (int m = 0; m < M; ++m) {
    const Wave<N> level = wave(m);
    frequency[m] = level.frequency;
    amplitude[m] = {level.amplitude(0), level.amplitude(1)};
  }
  int known[2][N] = {};  // the sums of the other levels' amplitudes, by side and frequency
  for (int m = M; M == kMost && m < sorted_.count(); ++m) {
    const Wave<N> level = wave(m);
    for (int side = 0; side < 2; ++side)
      known[side][level.frequency[side]] +=
          with_sign(level.amplitude(side), levels_[sorted_.position(m)] < 0);
  }
  Terms<M> terms{};
#pragma GCC unroll 6
  for (int m = 0; m < M; ++m) {
    for (int side = 0; side < 2; ++side) {
      const int u = frequency[m][side];
      const int64_t target = project<N>(gaps_ + N * side, u) * block_.sample_unit();
      const int64_t weight = amplitude[m][side] * kBasisEnergy<N>[u];
      terms[m][m] += amplitude[m][side] * target - weight * known[side][u];
      for (int k = 0; k < m; ++k) terms[m][k] += weight * amplitude[k][side] * (frequency[k][side] == u);
    }
    for (int k = 0; k < m; ++k) {
      terms[m][m] -= terms[m][k];
      terms[k][k] -= terms[m][k];
      terms[m][k] *= 2;
    }
  }
  return terms;
}

// In Gray order each step flips one sign. Unrolled, it is a few additions of terms at fixed places.
template <int N>
template <int M>
[[gnu::flatten]] typename SignEstimator<N>::Estimate SignEstimator<N>::search_among() const {
  if constexpr (M < kMost)
    if (sorted_.count() > M) return search_among<M + 1>();
  const Terms<M> terms = flip_terms<M>();
  int64_t change = 0;  // against the word 0, in quarters of the cost
  int64_t lowest = 0;  // times 64, with the step below it, so that the first of equals wins
  const auto step = [&]<unsigned j>() {
    constexpr int m = std::countr_zero(j);
    constexpr unsigned word = j ^ j >> 1;
    int64_t flip = terms[m][m];
#pragma GCC unroll 6
    for (int k = 0; k < M; ++k)
      if (k != m && (word >> k & 1) != 0) flip += terms[std::max(m, k)][std::min(m, k)];
    change += (word >> m & 1) != 0 ? flip : -flip;
    lowest = std::min(lowest, 64 * change + j);
  };
  [&]<unsigned... j>(std::integer_sequence<unsigned, j...>) { (step.template operator()<j + 1>(), ...); }
  (std::make_integer_sequence<unsigned, (1U << M) - 1>());
  const auto best = static_cast<unsigned>(lowest & 63);
  return {best ^ best >> 1, -4 * (lowest >> 6)};
}

template <int N>
typename SignEstimator<N>::Estimate SignEstimator<N>::search() const {
  return sorted_.count() == 0 ? Estimate{} : search_among<1>();
}

template <int N>
void SignEstimator<N>::toggle(int32_t* levels) const {
  const unsigned word = search().word;
  for (int m = 0; m < estimated_count(); ++m)
    levels[sorted_.position(m)] = with_sign(levels[sorted_.position(m)], (word >> m & 1) != 0);
}

template class SignEstimator<4>;
template class SignEstimator<8>;

}  // namespace bitexact::h264
