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

// Of the edge between entries i and i + 1. Masks stand for branches, which could not be foreseen.
template <int N>
int edge_class(const Side<N>& side, int i, int threshold) {
  const int rising = side.near[i + 1] - side.far[i];
  const int falling = side.far[i + 1] - side.near[i];
  const int along = std::abs(rising + falling);
  const int across = std::abs(rising - falling);
  const int diagonal = std::abs(rising) > std::abs(falling) ? 2 : 4;
  const int slanted = along > 4 * across ? 3 : diagonal;
  const int direction = across > 4 * along ? 1 : slanted;
  return direction & -int{along + across >= threshold};
}

template <int N>
void extrapolate(const Side<N>& side, int bit_depth, int16_t* q) {
  std::array<int, N + 1> classes;
  for (int i = 0; i <= N; ++i) classes[i] = edge_class(side, i, 16 << (bit_depth - 8));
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

// The basis is orthogonal, so a level meets only its own frequency of each side's error. In Gray order each
// step flips one sign, and so costs two multiplications.
template <int N>
typename SignEstimator<N>::Estimate SignEstimator<N>::search() const {
  struct Term {
    int frequency;
    int amplitude;   // with the sign that the current word gives it
    int projection;  // of the level on its own basis function
  };
  const int count = estimated_count();
  std::array<std::array<Term, 2>, most_estimated_signs(N * N)> terms;
  int64_t error[2][N];
  for (int side = 0; side < 2; ++side)
    for (int u = 0; u < N; ++u) error[side][u] = project<N>(&gap_[N * side], u) * block_.sample_unit();
  for (int m = 0; m < sorted_.count(); ++m) {
    const Wave<N> level = wave(m);
    const int direction = negative(m, 0) ? -1 : 1;
    for (int side = 0; side < 2; ++side) {
      const int u = level.frequency[side];
      const Term term{u, level.amplitude(side), level.amplitude(side) * kBasisEnergy<N>[u]};
      error[side][u] -= direction * term.projection;
      if (m < count) terms[m][side] = term;
    }
  }

  int64_t change = 0;  // in quarters of the cost
  int64_t lowest = 0;
  unsigned best = 0;
  for (unsigned j = 1; j < 1U << count; ++j) {
    for (int side = 0; side < 2; ++side) {
      Term& term = terms[std::countr_zero(j)][side];
      const int64_t without = error[side][term.frequency] + term.projection;
      change += without * term.amplitude;
      error[side][term.frequency] = without + term.projection;
      term.amplitude = -term.amplitude;
      term.projection = -term.projection;
    }
    best = change < lowest ? j : best;
    lowest = std::min(lowest, change);
  }
  return {best ^ best >> 1, -4 * lowest};
}

template <int N>
void SignEstimator<N>::toggle(const SignBlock<N>& block, int32_t* levels) {
  const SignEstimator estimator(block, levels);
  const unsigned word = estimator.search().word;
  for (int m = 0; m < estimator.estimated_count(); ++m)
    levels[estimator.sorted_.position(m)] *= 1 - 2 * static_cast<int>(word >> m & 1);
}

template class SignEstimator<4>;
template class SignEstimator<8>;

}  // namespace bitexact::h264
