#include "codec/hevc/decode/sao.h"

#include "codec/hevc/kernels/sao.h"

namespace bitexact::hevc {
namespace {

template <class Sample>
class RowFilter {
 public:
  RowFilter(CurrentPicture& picture, int cIdx, int ry, std::vector<uint16_t>& memory)
      : picture_(picture),
        format_(picture.samples().format()),
        cIdx_(cIdx),
        size_(picture.sps().CtbSizeY()),
        top_(ry * size_) {
    row_ = picture.samples().plane<Sample>(cIdx).window(
        format_.in_plane(cIdx, {0, top_, format_.width, height()}));
    // A margin of one sample all round, and a last line that keeps this row's bottom for the next.
    const ptrdiff_t stride = row_.width + 2;
    memory.resize(stride * (size_ + 3) + kVectorSlack);
    stripe_ = {reinterpret_cast<Sample*>(memory.data()) + stride + 1, stride, row_.width, row_.height};
  }

  void run() {
    std::copy_n(stripe_.row(size_ + 1), row_.width, stripe_.row(-1));
    std::copy_n(row_.row(row_.height - 1), row_.width, stripe_.row(size_ + 1));
    for (int x = 0; x < format_.width; x += size_) {
      const int first = x;
      while (x < format_.width && is_on(x)) x += size_;
      if (x == first) continue;
      save(first, x);
      for (int each = first; each < x; each += size_) filter(each);
    }
  }

 private:
  int height() const { return std::min(size_, format_.height - top_); }
  // Relative to the row, in samples of the component.
  Rect block_at(int x) const {
    return format_.in_plane(cIdx_, {x, 0, std::min(size_, format_.width - x), height()});
  }

  bool is_on(int x) const { return picture_.ctb_at(x, top_).sao[cIdx_].SaoTypeIdx != kSaoOff; }

  // Copies a run of CTBs, and the samples around it.
  void save(int first, int end) {
    const Rect run = format_.in_plane(cIdx_, {first, 0, end - first, height()});
    const int left = std::max(run.x - 1, 0);
    const Rect area{left, 0, std::min(run.x + run.width + 1, row_.width) - left,
                    run.height + (top_ + size_ < format_.height)};
    copy_samples<Sample>(row_.window(area), stripe_.window(area));
  }

  void restore(const Rect& area) { copy_samples<Sample>(stripe_.window(area), row_.window(area)); }

  void filter(int x) {
    const CtbInfo& ctb = picture_.ctb_at(x, top_);
    const SaoParameters& p = ctb.sao[cIdx_];
    const PpsRangeExtension& range = picture_.pps().range;
    SaoOffsets offsets{};
    for (int i = 0; i < 4; ++i)
      offsets[i] = p.offsets[i] << (cIdx_ == 0 ? range.log2_sao_offset_scale_luma
                                               : range.log2_sao_offset_scale_chroma);
    const int bitDepth = sizeof(Sample) == 1 ? 8 : format_.bit_depth(cIdx_);
    const Rect block = block_at(x);
    const Kernels<Sample>& kernels = picture_.kernels->of<Sample>();
    if (p.SaoTypeIdx == kSaoBand) {
      kernels.add_band_offsets(stripe_.window(block), offsets, p.sao_band_position, bitDepth,
                               row_.window(block));
    } else {
      kernels.add_edge_offsets(stripe_.window(block), offsets, p.SaoEoClass, bitDepth, row_.window(block));
      const auto [hPos, vPos] = kSaoDirection[p.SaoEoClass];
      restore_closed_sides(x, hPos, vPos);
      restore_closed_sides(x, -hPos, -vPos);
    }
    if (ctb.has_unfiltered_blocks) restore_unfiltered_blocks(x);
  }

  // Takes back the samples whose neighbour at (dx, dy) lies in a CTB that the filter may not look into.
  void restore_closed_sides(int x, int dx, int dy) {
    const Rect block = block_at(x);
    // The samples of a line of `length` whose neighbour in `direction` is across its end, or is not.
    const auto part = [](int length, int direction, bool across) -> std::pair<int, int> {
      if (across) return {direction < 0 ? 0 : length - 1, direction != 0};
      return {direction < 0, length - (direction != 0)};
    };
    for (const int sides : {1, 2, 3}) {
      const auto [left, width] = part(block.width, dx, (sides & 1) != 0);
      const auto [top, rows] = part(block.height, dy, (sides & 2) != 0);
      const int xNb = x + (sides & 1) * dx * size_;
      const int yNb = top_ + (sides >> 1) * dy * size_;
      const bool inside = xNb >= 0 && yNb >= 0 && xNb < format_.width && yNb < format_.height;
      if (inside && picture_.filters_across(picture_.ctb_at(x, top_), picture_.ctb_at(xNb, yNb))) continue;
      probe::Modes<probe::kHevc, "SAO's closed side", "of the picture|of a slice or tile",
                   "left or right|top or bottom|corner">::reach_if(width > 0 && rows > 0, inside, sides - 1);
      restore({block.x + left, top, width, rows});
    }
  }

  void restore_unfiltered_blocks(int x0) {
    for (int y = 0; y < height(); y += 8)
      for (int x = x0; x < std::min(x0 + size_, format_.width); x += 8)
        if (picture_.blocks.at(x, top_ + y).unfiltered) restore(format_.in_plane(cIdx_, {x, y, 8, 8}));
  }

  CurrentPicture& picture_;
  const PictureFormat format_;
  int cIdx_;
  int size_;
  int top_;
  Plane<Sample> row_;
  Plane<Sample> stripe_;
};

}  // namespace

void SaoFilter::filter_ctb_row(CurrentPicture& picture, int ry) {
  const PictureFormat& format = picture.samples().format();
  for (int cIdx = 0; cIdx < format.planes(); ++cIdx)
    with_sample_type(
        format, [&]<class Sample>(Sample) { RowFilter<Sample>(picture, cIdx, ry, stripes_[cIdx]).run(); });
}

}  // namespace bitexact::hevc
