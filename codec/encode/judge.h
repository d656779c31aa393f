// Weighs distortion against rate, for the blocks of one picture. All in integers, so that no choice depends
// on the compiler.
#pragma once

#include <limits>
#include <span>

#include "codec/coder/counter.h"
#include "codec/encode/distortion.h"
#include "codec/encode/gop.h"

namespace bitexact {

// Distortion plus lambda times rate, in 256ths. A full cost counts squared errors, and a rough one, which
// only shortlists predictions, absolute ones. The two do not compare.
using Cost = int64_t;
inline constexpr int kCostShift = 8;
inline constexpr Cost kUnaffordable = std::numeric_limits<Cost>::max() / 1024;  // may be added up

// 2^(exponent / 6) in 65536ths, for an exponent of -60 or more.
constexpr int64_t sixth_power_of_two(int exponent) {
  constexpr std::array<int64_t, 6> kRoots = {65536, 73562, 82570, 92682, 104032, 116772};
  return kRoots[(exponent + 60) % 6] << (exponent + 60) / 6 >> 10;
}

class Judge {
 public:
  // Candidates are made in `current`, the decoder's picture.
  Judge(const PicturePlan& plan, bool lossless, const Picture& source, const Picture& current)
      : source_(source), current_(current), lossless_(lossless) {
    const int qp = (lossless ? kLosslessQp : plan.qp) + 6 * (source.format().bit_depth_luma - 8);
    // Lambda is a share of 2^((QP - 12) / 3). Errors matter less where fewer pictures inherit them.
    const int percent = plan.type == PictureType::I ? 57 : plan.type == PictureType::P ? 70 : 80;
    lambda_ = percent * sixth_power_of_two(2 * (qp - 12)) / 100 >> (16 - kCostShift);
    rough_lambda_ = 5 * sixth_power_of_two(qp - 12) / 4 >> (16 - kCostShift);
  }

  const Picture& source() const { return source_; }
  const Picture& current() const { return current_; }
  bool lossless() const { return lossless_; }

  Cost cost(Rate rate) const { return lambda_ * rate / kBit; }
  // Of all components of an area of luma samples, as the current picture has them.
  Cost distortion(const Rect& area) const {
    const PictureFormat& format = source_.format();
    int64_t error = 0;
    for (int cIdx = 0; cIdx < format.planes(); ++cIdx)
      error += squared_error(source_, current_, cIdx, format.in_plane(cIdx, area));
    return lossless_ && error > 0 ? kUnaffordable : error << kCostShift;
  }

  Cost rough_cost(int bits) const { return rough_lambda_ * bits; }
  Cost rough_distortion(int cIdx, const Rect& block) const {
    return Cost{lossless_ ? absolute_error(source_, current_, cIdx, block)
                          : transformed_error(source_, current_, cIdx, block)}
           << kCostShift;
  }

 private:
  static constexpr int kLosslessQp = 12;  // where a bit is worth an absolute error of 1

  const Picture& source_;
  const Picture& current_;
  bool lossless_;
  Cost lambda_;
  Cost rough_lambda_;
};

// The cheapest of the items on offer, up to `Size` of them, cheapest first. Of equals, the earlier one wins.
template <class Item, int Size = 1>
class Shortlist {
 public:
  struct Entry {
    Item item{};
    Cost cost = kUnaffordable;
  };

  void offer(const Item& item, Cost cost) {
    Entry entry{item, cost};
    bool placed = false;
    for (Entry& other : entries_) {
      placed = placed || cost < other.cost;
      if (placed) std::swap(entry, other);
    }
  }

  const Item& best() const { return entries_[0].item; }
  Cost cost() const { return entries_[0].cost; }
  // Those that cost at most `percent` more than the best.
  std::span<const Entry> within(int percent) const {
    size_t count = 1;
    while (count < Size && 100 * entries_[count].cost <= (100 + percent) * cost()) ++count;
    return {entries_.data(), count};
  }

 private:
  std::array<Entry, Size> entries_;
};

}  // namespace bitexact
