#include "codec/h264/variants/sign_estimate.h"

#include <bit>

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

// By the edge classes before and after a sample: three taps on the near line, then three on the far one.
constexpr int16_t kExtrapolationFilters[25][6] = {
    {140, 84, 137, -31, -71, -3},  {118, -56, 271, -17, -216, 156}, {44, 243, 172, -15, -41, -147},
    {13, 235, 101, -5, -34, -54},  {151, 91, -1, -23, 18, 20},      {230, -45, 184, 147, -232, -28},
    {126, 13, 148, 19, -66, 16},   {57, 101, 182, 29, -20, -93},    {124, 118, 114, 75, -127, -48},
    {197, 44, 27, 46, -84, 26},    {-8, 104, 169, 36, -36, -9},     {-10, 63, 208, 41, -88, 42},
    {-13, 154, 169, 28, -13, -69}, {-30, 222, 126, 27, -28, -61},   {35, 151, 24, 15, 13, 18},
    {83, 217, 38, -41, -54, 13},   {93, 150, 134, -48, -156, 83},   {55, 226, 96, -14, -80, -27},
    {60, 328, 64, -27, -141, -28}, {129, 218, -25, -61, -33, 28},   {157, 238, 35, -122, -61, 9},
    {156, 124, 49, -74, -30, 31},  {102, 151, 109, -35, -24, -47},  {94, 209, 55, -20, -72, -10},
    {170, 145, -7, -62, -19, 29}};

// Of the edge between entries i and i + 1. It keeps to 16 bits and has no branch, so that it vectorises.
template <int N>
[[gnu::always_inline]] inline int16_t edge_class(const Side<N>& side, int i, int16_t half_threshold) {
  const auto size_of = [](int value) {
    return std::max(static_cast<int16_t>(value), static_cast<int16_t>(-value));
  };
  const auto rising = static_cast<int16_t>(side.near[i + 1] - side.far[i]);
  const auto falling = static_cast<int16_t>(side.far[i + 1] - side.near[i]);
  const int16_t along = size_of(rising + falling);
  const int16_t across = size_of(rising - falling);
  const auto dwarfs = [](int16_t a, int16_t b) { return static_cast<int16_t>(a - 1) >> 2 >= b; };  // a > 4b
  const int16_t diagonal = size_of(rising) > size_of(falling) ? 2 : 4;
  const int16_t slanted = dwarfs(along, across) ? int16_t{3} : diagonal;
  const int16_t direction = dwarfs(across, along) ? int16_t{1} : slanted;
  return std::max(size_of(rising), size_of(falling)) < half_threshold ? int16_t{0} : direction;
}

template <int N>
void extrapolate(const Side<N>& side, int bit_depth, int16_t* q) {
  std::array<int16_t, N + 1> classes;
  const auto half_threshold = static_cast<int16_t>(8 << (bit_depth - 8));
#pragma GCC unroll 1
  for (int i = 0; i < N; ++i) classes[i] = edge_class(side, i, half_threshold);
  classes[N] = edge_class(side, N, half_threshold);
  for (int x = 0; x < N; ++x) {
    const int16_t* filter = kExtrapolationFilters[classes[x] + 5 * classes[x + 1]];
    int sum = 128;
    for (int k = 0; k < 3; ++k) sum += filter[k] * side.near[x + k] + filter[3 + k] * side.far[x + k];
    q[x] = static_cast<int16_t>(clip1(sum >> 8, bit_depth));
  }
}

}  // namespace

void SignEstimateContexts::initialise(Contexts& contexts, int SliceQPY) {
  Context* context = &contexts[kStandardContexts];
  for (const auto& [m, n] : kInitialisation) *context++ = Context::initial(m, n, SliceQPY);
}

template <int N>
SignEstimator<N>::SignEstimator(const SignBlock<N>& block, const int32_t* levels)
    : block_(block), levels_(levels), sorted_(levels, N * N) {
  for (int side = 0; side < 2; ++side) {
    extrapolate(block.sides[side], block.bit_depth, &extrapolated_[N * side]);
    for (int k = 0; k < N; ++k)
      gap_[N * side + k] =
          static_cast<int16_t>(extrapolated_[N * side + k] - block.sides[side].predicted[0][k]);
  }
}

template <int N>
int64_t SignEstimator<N>::cost(unsigned word) const {
  int64_t sum = 0;
  for (int side = 0; side < 2; ++side) {
    for (int k = 0; k < N; ++k) {
      int64_t error = gap_[N * side + k] * block_.sample_unit();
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
typename SignEstimator<N>::Terms SignEstimator<N>::flip_terms() const {
  std::array<std::array<int, 2>, kMost> frequency;
  std::array<std::array<int64_t, 2>, kMost> amplitude;
  int sums[2][N] = {};  // of the amplitudes under the word 0, by side and frequency
  for (int m = 0; m < sorted_.count(); ++m) {
    const Wave<N> level = wave(m);
    const int direction = 1 - 2 * negative(m, 0);
    for (int side = 0; side < 2; ++side)
      sums[side][level.frequency[side]] += direction * level.amplitude(side);
    if (m >= kMost) continue;
    frequency[m] = level.frequency;
    amplitude[m] = {level.amplitude(0), level.amplitude(1)};
  }
  Terms terms{};
  for (int m = 0; m < estimated_count(); ++m) {
    for (int side = 0; side < 2; ++side) {
      const int u = frequency[m][side];
      const int64_t target = project<N>(&gap_[N * side], u) * block_.sample_unit();
      const int64_t weight = amplitude[m][side] * kBasisEnergy<N>[u];
      terms[m][m] += amplitude[m][side] * target - weight * (sums[side][u] - amplitude[m][side]);
      for (int k = 0; k < m; ++k) terms[m][k] += 2 * weight * amplitude[k][side] * (frequency[k][side] == u);
    }
  }
  return terms;
}

// In Gray order each step flips one sign. Unrolled, it is a few additions of terms at fixed places.
template <int N>
typename SignEstimator<N>::Estimate SignEstimator<N>::search() const {
  const Terms terms = flip_terms();
  const int count = estimated_count();
  int64_t change = 0;  // against the word 0, in quarters of the cost
  int64_t lowest = 0;  // times 64, with the step below it, so that the first of equals wins
#pragma GCC unroll 64
  for (unsigned j = 1; j < 1U << kMost; ++j) {
    const int m = std::countr_zero(j);
    if (j == 1U << m && m == count) break;
    const unsigned word = j ^ j >> 1;
    int64_t flip = terms[m][m];
#pragma GCC unroll 6
    for (int k = 0; k < kMost; ++k)
      if (k != m && (word >> k & 1) != 0) flip += terms[std::max(m, k)][std::min(m, k)];
    change += (word >> m & 1) != 0 ? flip : -flip;
    lowest = std::min(lowest, 64 * change + j);
  }
  const auto best = static_cast<unsigned>(lowest & 63);
  return {best ^ best >> 1, -4 * (lowest >> 6)};
}

template <int N>
void SignEstimator<N>::toggle(const SignBlock<N>& block, int32_t* levels) {
  const SignEstimator estimator(block, levels);
  const unsigned word = estimator.search().word;
  for (int m = 0; m < estimator.estimated_count(); ++m) {
    const int position = estimator.sorted_.position(m);
    levels[position] *= 1 - 2 * static_cast<int>(word >> m & 1);
  }
}

template class SignEstimator<4>;
template class SignEstimator<8>;

}  // namespace bitexact::h264
