#include "codec/h264/variants/sign_predict.h"

namespace bitexact::h264 {
namespace {

// pStateIdx of each context: intra 4x4, intra 8x8, inter 4x4, inter 8x8.
constexpr uint8_t kInitialStates[4][10] = {{7, 11, 13, 14, 15, 6, 9, 11, 11, 12},
                                           {9, 13, 17, 21, 24, 8, 10, 14, 13, 13},
                                           {7, 9, 12, 15, 20, 3, 4, 7, 9, 10},
                                           {5, 7, 11, 14, 18, 2, 3, 7, 9, 10}};

// The levels whose signs are still open, and what the edges say of each.
template <int N>
class Guesses {
 public:
  Guesses(const SignBlock<N>& block, const SortedLevels& sorted);

  // The open level with the strongest evidence, the first among equals.
  int surest() const {
    int best = std::countr_zero(open_);
    for (uint64_t rest = open_; rest != 0; rest &= rest - 1)
      if (const int m = std::countr_zero(rest); std::abs(evidence(m)) > std::abs(evidence(best))) best = m;
    return best;
  }
  // Positive for a plus sign.
  int64_t evidence(int m) const { return shares_[m][0].evidence + shares_[m][1].evidence; }
  void settle(int m, bool negative);

 private:
  // One frequency of one edge.
  struct Band {
    int64_t step = 0;     // what the settled levels leave of it
    int64_t doubt = 0;    // the energy of the open levels, and of the picture's own roughness
    uint64_t levels = 0;  // the open ones, a bit for each. None where the side is not available.
  };
  // A level's part in a band.
  struct Share {
    int frequency;
    int64_t amplitude;
    int64_t evidence;

    int64_t projection() const { return amplitude * kBasisEnergy<N>[frequency]; }
    int64_t energy() const { return amplitude * projection(); }
  };

  void weigh(int side, const Band& band) {
    for (uint64_t rest = band.levels; rest != 0; rest &= rest - 1) {
      Share& share = shares_[std::countr_zero(rest)][side];
      share.evidence = 256 * share.amplitude * band.step / (band.doubt - share.energy());
    }
  }

  uint64_t open_ = 0;
  std::array<std::array<Band, N>, 2> bands_;
  std::array<std::array<Share, 2>, 64> shares_;
};

// Each side of an edge is continued to the edge in a straight line. All values are twice their size.
template <int N>
Guesses<N>::Guesses(const SignBlock<N>& block, const SortedLevels& sorted) {
  for (int m = 0; m < sorted.count(); ++m) {
    open_ |= uint64_t{1} << m;
    const Wave<N> wave(block, sorted.position(m), sorted.magnitude(m));
    for (int side = 0; side < 2; ++side) {
      const Share& share =
          shares_[m][side] = {wave.frequency[side], 3 * wave.amplitude(side, 0) - wave.amplitude(side, 1), 0};
      Band& band = bands_[side][share.frequency];
      band.doubt += share.energy();
      band.levels |= uint64_t{block.sides[side].available} << m;
    }
  }
  const int64_t quantiser_step = Wave<N>(block, 0, 1).size;
  const int64_t roughness = 1 + (quantiser_step * quantiser_step << (N == 4 ? 10 : 19));
  for (int side = 0; side < 2; ++side) {
    const Side<N>& lines = block.sides[side];
    std::array<int, N> steps;
    for (int k = 0; k < N; ++k)
      steps[k] = 3 * lines.near[k + 1] - lines.far[k + 1] - 3 * lines.predicted[0][k] + lines.predicted[1][k];
    for (int u = 0; u < N; ++u) {
      Band& band = bands_[side][u];
      if (band.levels == 0) continue;
      band.step = int64_t{project<N>(steps.data(), u)} * block.sample_unit();
      band.doubt += roughness;
      weigh(side, band);
    }
  }
}

template <int N>
void Guesses<N>::settle(int m, bool negative) {
  open_ ^= uint64_t{1} << m;
  for (int side = 0; side < 2; ++side) {
    const Share& share = shares_[m][side];
    Band& band = bands_[side][share.frequency];
    band.step -= negative ? -share.projection() : share.projection();
    band.doubt -= share.energy();
    band.levels &= open_;
    weigh(side, band);
  }
}

}  // namespace

void SignPredictContexts::initialise(Contexts& contexts) {
  Context* context = &contexts[kStandardContexts];
  for (const auto& states : kInitialStates)
    for (const int pStateIdx : states) *context++ = Context(pStateIdx, false);
}

template <int N>
void predict_signs(const SignBlock<N>& block, Translation translation, int32_t* levels) {
  const auto sorted = SortedLevels::of(levels, N * N);
  const bool from_signs = translation == Translation::to_differences;
  Guesses<N> guesses(block, sorted);
  uint64_t results = 0;  // a bit for each sorted level
  for (int turn = 0; turn < sorted.count(); ++turn) {
    const int m = guesses.surest();
    const bool given = levels[sorted.position(from_signs ? m : turn)] < 0;
    const bool result = given != (guesses.evidence(m) < 0);
    results |= uint64_t{result} << (from_signs ? turn : m);
    guesses.settle(m, from_signs ? given : result);
  }
  for (int m = 0; m < sorted.count(); ++m)
    levels[sorted.position(m)] = (results >> m & 1) != 0 ? -sorted.magnitude(m) : sorted.magnitude(m);
}

template void predict_signs(const SignBlock<4>&, Translation, int32_t*);
template void predict_signs(const SignBlock<8>&, Translation, int32_t*);

}  // namespace bitexact::h264
