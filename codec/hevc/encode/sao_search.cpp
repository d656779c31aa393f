#include "codec/hevc/encode/sao_search.h"

#include "codec/hevc/kernels/sao.h"

namespace bitexact::hevc {
namespace {

// The samples of one class, which get the same offset.
struct Tally {
  Cost distortion_change(int offset) const {
    return (Cost{count} * offset - 2 * error) * offset << kCostShift;
  }

  int count = 0;
  int error = 0;  // the source less the deblocked samples
};

// Of one component of a CTB.
class Statistics {
 public:
  template <class Sample>
  void gather(const Plane<const Sample>& source, const Plane<const Sample>& deblocked, const Rect& block,
              int bitDepth) {
    largest_offset_ = (1 << (bitDepth - 5)) - 1;
    // The picture's outermost samples lack neighbours, and are too few to matter.
    for (int y = std::max(block.y, 1); y < std::min(block.y + block.height, source.height - 1); ++y) {
      for (int x = std::max(block.x, 1); x < std::min(block.x + block.width, source.width - 1); ++x) {
        const Sample* sample = &deblocked.at(x, y);
        const auto add = [error = source.at(x, y) - *sample](Tally& tally) {
          ++tally.count;
          tally.error += error;
        };
        add(bands_[sao_band_class(*sample, 0, bitDepth)]);
        for (int SaoEoClass = 0; SaoEoClass < 4; ++SaoEoClass) {
          const ptrdiff_t step = sao_step(SaoEoClass, deblocked.stride);
          add(edges_[SaoEoClass][1 + sao_edge_class(*sample, sample[-step], sample[step])]);
        }
      }
    }
  }

  Cost distortion_change(const SaoParameters& p) const {
    Cost change = 0;
    for (int i = 0; i < 4 && p.SaoTypeIdx != kSaoOff; ++i)
      change += tally(p, i).distortion_change(p.offsets[i]);
    return change;
  }

  // Gives a type and class their offsets and, for bands, their position.
  SaoParameters completed(const Judge& judge, SaoParameters p) const {
    Shortlist<SaoParameters> winner;
    for (; p.sao_band_position < (p.SaoTypeIdx == kSaoBand ? 32 : 1); ++p.sao_band_position) {
      Cost cost = 0;
      for (int i = 0; i < 4; ++i) cost += choose_offset(judge, p, i);
      winner.offer(p, cost);
    }
    return winner.best();
  }

 private:
  const Tally& tally(const SaoParameters& p, int i) const {
    return p.SaoTypeIdx == kSaoBand ? bands_[(p.sao_band_position + i) % 32] : edges_[p.SaoEoClass][1 + i];
  }

  Cost choose_offset(const Judge& judge, SaoParameters& p, int i) const {
    const Tally& samples = tally(p, i);
    const int direction = p.SaoTypeIdx == kSaoBand ? sign(samples.error) : i < 2 ? 1 : -1;
    Shortlist<int> winner;
    for (int size = 0; size <= largest_offset_; ++size)
      winner.offer(direction * size, samples.distortion_change(direction * size) + judge.cost(size * kBit));
    p.offsets[i] = static_cast<int8_t>(winner.best());
    return winner.cost();
  }

  int largest_offset_ = 0;
  std::array<Tally, 32> bands_;
  std::array<std::array<Tally, 5>, 4> edges_;  // the first of five is for samples without an offset
};

class CtbSearch {
 public:
  CtbSearch(const Judge& judge, const Pricer& pricer, const SyntaxState& state, const CtbPlace& place)
      : judge_(judge),
        pricer_(pricer),
        state_(state),
        place_(place),
        planes_(judge.source().format().planes()) {
    const PictureFormat& format = judge.source().format();
    with_sample_type(format, [&]<class Sample>(Sample) {
      for (int cIdx = 0; cIdx < planes_; ++cIdx)
        statistics_[cIdx].gather(judge.source().plane<Sample>(cIdx), judge.current().plane<Sample>(cIdx),
                                 format.in_plane(cIdx, {place.x, place.y, place.size, place.size}),
                                 format.bit_depth(cIdx));
    });
    offer({});
    offer_types(0, 1);
    offer_types(1, planes_);
  }

  // A record that merges holds the components that it takes over.
  void offer(const Sao& record) {
    SyntaxState state = state_;
    Cost cost = judge_.cost(pricer_.sao(state, record, place_));
    for (int cIdx = 0; cIdx < planes_; ++cIdx)
      cost += statistics_[cIdx].distortion_change(record.components[cIdx]);
    winner_.offer(record, cost);
  }

  const Sao& best() const { return winner_.best(); }

 private:
  // For the components from `first` up to `end`, which share their type and class.
  void offer_types(int first, int end) {
    constexpr SaoParameters kTypes[] = {
        {kSaoEdge, 0, 0}, {kSaoEdge, 0, 1}, {kSaoEdge, 0, 2}, {kSaoEdge, 0, 3}, {kSaoBand}};
    Sao record = best();
    for (const SaoParameters& type : kTypes) {
      for (int cIdx = first; cIdx < end; ++cIdx)
        record.components[cIdx] = statistics_[cIdx].completed(judge_, type);
      offer(record);
    }
  }

  const Judge& judge_;
  const Pricer& pricer_;
  const SyntaxState& state_;
  const CtbPlace& place_;
  int planes_;
  std::array<Statistics, 3> statistics_;
  Shortlist<Sao> winner_;
};

}  // namespace

void choose_sao(const Judge& judge, const Pricer& pricer, SyntaxState state, std::span<CodingTreeUnit> ctus,
                SliceSegment& segment) {
  SliceHeader& h = segment.header.slice;
  h.slice_sao_luma_flag = h.slice_sao_chroma_flag = false;
  for (CodingTreeUnit& ctu : ctus) {
    CtbSearch search(judge, pricer, state, ctu.place);
    const int address = ctu.place.CtbAddrInRs;
    if (ctu.place.left) search.offer({true, false, ctus[address - 1].sao.components});
    if (ctu.place.above)
      search.offer({false, true, ctus[address - segment.sps().PicWidthInCtbsY()].sao.components});
    ctu.sao = search.best();
    pricer.sao(state, ctu.sao, ctu.place);
    if (ctu.sao.components[0].SaoTypeIdx != kSaoOff) h.slice_sao_luma_flag = true;
    if (ctu.sao.components[1].SaoTypeIdx != kSaoOff) h.slice_sao_chroma_flag = true;
  }
}

}  // namespace bitexact::hevc
