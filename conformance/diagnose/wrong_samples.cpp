#include "conformance/diagnose/wrong_samples.h"

namespace bitexact {
namespace {

// What is known of one sample of a block.
struct Sample {
  int x = 0;
  int y = 0;
  bool wrong = false;
  bool changed = false;     // by our loop filters
  bool on_rim = false;      // any decoder's deblocking could change it
  bool reachable = false;   // that, or its SAO
  bool unfiltered = false;  // the decoder has the value from before our filters
};

// Weighs whether it is by chance that all wrong samples are of one kind.
class Evidence {
 public:
  void count(bool wrong, bool of_kind) {
    ++samples_;
    wrong_ += wrong ? 1 : 0;
    others_ += of_kind ? 0 : 1;
    holds_ = holds_ && (of_kind || !wrong);
  }
  void end_block() {
    if (wrong_ > 0) by_chance_ += static_cast<double>(wrong_) * others_ / samples_;
    samples_ = wrong_ = others_ = 0;
  }
  bool is_clear() const { return holds_ && by_chance_ >= 5; }

 private:
  int samples_ = 0;  // these three count in the current block
  int wrong_ = 0;
  int others_ = 0;
  bool holds_ = true;
  double by_chance_ = 0;  // how many would be of another kind, if they were strewn over their blocks
};

class Finder {
 public:
  explicit Finder(const PicturePair& pair) : pair_(pair), picture_(pair.picture), format_(pair.shape.format) {
    for (int cIdx = 0; cIdx < format_.planes(); ++cIdx) {
      planes_[cIdx] = format_.in_plane(cIdx, format_.area());
      wrong_in_[cIdx].resize(planes_[cIdx].width * planes_[cIdx].height);
    }
  }

  std::optional<WrongSamples> find() {
    for (const Block& block : picture_.blocks) count(block);
    if (found_.first.block == nullptr) return {};
    found_.filters_only = filters_only();
    found_.origin = found_.filters_only >= FiltersOnly::yes ? found_.first : origin();
    return found_;
  }

 private:
  FiltersOnly filters_only() const {
    if (all_unfiltered_ && found_.total() >= 4) return FiltersOnly::unfiltered;
    if (found_.beyond_filters > 0) return FiltersOnly::no;
    const bool clear = changed_.is_clear() || (!dense_ && (on_rim_.is_clear() || reachable_.is_clear()));
    return clear ? FiltersOnly::yes : FiltersOnly::perhaps;
  }

  // Those inside the cropped window, row by row.
  std::vector<Sample> samples_of(const Block& block) const {
    const Rect window = pair_.shape.cropped(block.cIdx);
    const Rect& area = block.area;
    const Rim rim = picture_.deblocked ? block.rim : Rim();
    std::vector<Sample> samples;
    for (int row = 0; row < area.height; ++row) {
      for (int column = 0; column < area.width; ++column) {
        const int x = area.x + column;
        const int y = area.y + row * block.row_step;
        if (x < window.x || y < window.y || x >= window.x + window.width || y >= window.y + window.height)
          continue;
        const int actual = pair_.actual(block.cIdx, x, y);
        const int expected = pair_.expected(block.cIdx, x, y);
        const int before = picture_.unfiltered->sample(block.cIdx, x, y);
        const bool on_rim = column < rim.left || column >= area.width - rim.right || row < rim.top ||
                            row >= area.height - rim.bottom;
        const bool by_sao = block.sao_range > 0 && std::abs(actual - expected) <= block.sao_range;
        samples.push_back({x, y, pair_.is_wrong(block.cIdx, x, y), before != expected, on_rim,
                           on_rim || by_sao, actual == before});
      }
    }
    return samples;
  }

  void count(const Block& block) {
    const std::vector<Sample> samples = samples_of(block);
    size_t untouched = 0;
    for (const Sample& sample : samples) {
      changed_.count(sample.wrong, sample.changed);
      on_rim_.count(sample.wrong, sample.on_rim);
      reachable_.count(sample.wrong, sample.reachable);
      if (!sample.wrong) continue;
      if (found_.first.block == nullptr) found_.first = {&block, sample.x, sample.y};
      wrong_in_[block.cIdx][sample.y * planes_[block.cIdx].width + sample.x] = &block;
      ++found_.count[block.cIdx];
      if (!sample.reachable) ++found_.beyond_filters;
      if (!sample.changed) ++untouched;
      all_unfiltered_ = all_unfiltered_ && sample.unfiltered;
    }
    changed_.end_block();
    on_rim_.end_block();
    reachable_.end_block();
    dense_ = dense_ || (untouched >= 8 && 4 * untouched >= 3 * samples.size());
  }

  int error_at(int cIdx, int x, int y) const {
    return std::abs(pair_.actual(cIdx, x, y) - pair_.expected(cIdx, x, y));
  }

  // Whether the loop filters could have carried the fault of a later block to this sample. Where ours do
  // nothing, that takes a fault which is no smaller.
  bool may_be_spread(const Block& block, const Sample& sample) const {
    if (!sample.on_rim && !(sample.reachable && block.sao_edge)) return false;
    const Rim rim = picture_.deblocked ? block.rim : Rim();
    const Rect& plane = planes_[block.cIdx];
    const int more = block.sao_edge ? 1 : 0;
    const int across = std::max(rim.left, rim.right) + more;
    const int down = (std::max(rim.top, rim.bottom) + more) * block.row_step;
    const Rect near = overlap({sample.x - across, sample.y - down, 2 * across + 1, 2 * down + 1}, plane);
    const int needed = sample.changed ? 1 : error_at(block.cIdx, sample.x, sample.y);
    for (int y = near.y; y < near.y + near.height; ++y) {
      for (int x = near.x; x < near.x + near.width; ++x) {
        const Block* other = wrong_in_[block.cIdx][y * plane.width + x];
        if (other != nullptr && other > &block && error_at(block.cIdx, x, y) >= needed) return true;
      }
    }
    return false;
  }

  // The last wrong block has no later one, so there always is an origin.
  Spot origin() const {
    for (const Block* block = found_.first.block;; ++block) {
      const std::vector<Sample> samples = samples_of(*block);
      if (std::ranges::none_of(
              samples, [&](const Sample& sample) { return sample.wrong && !may_be_spread(*block, sample); }))
        continue;
      const Sample& first = *std::ranges::find_if(samples, &Sample::wrong);
      return {block, first.x, first.y};
    }
  }

  const PicturePair& pair_;
  const CodedPicture& picture_;
  const PictureFormat& format_;
  std::array<Rect, 3> planes_{};
  std::array<std::vector<const Block*>, 3> wrong_in_;  // the block of each wrong sample
  WrongSamples found_;
  Evidence changed_;
  Evidence on_rim_;
  Evidence reachable_;
  bool all_unfiltered_ = true;
  bool dense_ = false;  // some block is wrong nearly throughout, where our filters change nothing
};

}  // namespace

std::optional<WrongSamples> find_wrong_samples(const PicturePair& pair) { return Finder(pair).find(); }

}  // namespace bitexact
