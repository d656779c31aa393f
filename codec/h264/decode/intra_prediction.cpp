#include "codec/h264/decode/intra_prediction.h"

#include <algorithm>
#include <cstring>

#include "codec/h264/kernels/intra.h"

namespace bitexact::h264 {
namespace {

bool usable(const MbContext& at, const DecodedMb& mb) {
  return mb.available() && (mb.intra || !at.slice.pps->constrained_intra_pred_flag);
}

[[noreturn, gnu::noinline]] void report_missing_samples(int cIdx, const Rect& area, IntraMode mode) {
  constexpr std::array kNames{"vertical",
                              "horizontal",
                              "DC",
                              "diagonal down-left",
                              "diagonal down-right",
                              "vertical-right",
                              "horizontal-down",
                              "vertical-left",
                              "horizontal-up",
                              "plane"};
  invalid("8.3", "{} prediction of the {} block at ({}, {}) needs samples that are not available",
          kNames[static_cast<int>(mode)], plane_name(cIdx), 4 * area.x, 4 * area.y);
}

// Sets a square of the block to the mean of the samples above and left of the block, in its columns and rows.
template <int size, class Sample>
void predict_dc(const Plane<Sample> block, int xO, int yO, bool has_above, bool has_left, int bit_depth) {
  int above = 0;
  int left = 0;
  for (int i = 0; i < size; ++i) {
    if (has_above) above += block.at(xO + i, -1);
    if (has_left) left += block.at(-1, yO + i);
  }
  const int dc = dc_value(has_above, above, has_left, left, floor_log2(size), bit_depth);
  for (int y = 0; y < size; ++y) std::fill_n(&block.at(xO, yO + y), size, static_cast<Sample>(dc));
}

// 8.3.4.1: squares along just one side take only that side, if they can.
template <class Sample>
void predict_chroma_dc(const Plane<Sample>& block, const IntraBorder& border, int bit_depth) {
  for (int yO = 0; yO < block.height; yO += 4) {
    const bool left = yO < block.height / 2 ? border.upper_left : border.lower_left;
    predict_dc<4>(block, 0, yO, border.above && (yO == 0 || !left), left, bit_depth);
    predict_dc<4>(block, 4, yO, border.above, left && (yO > 0 || !border.above), bit_depth);
  }
}

// 8.3.3.1 to 8.3.3.3, and 8.3.4.1 to 8.3.4.3: the modes that only repeat values.
template <int width, class Sample>
void predict_flat(const Plane<Sample> block, IntraMode mode, const IntraBorder& border, int bit_depth) {
  if (mode == IntraMode::dc && width == 8) return predict_chroma_dc(block, border, bit_depth);
  if (mode == IntraMode::dc) return predict_dc<16>(block, 0, 0, border.above, border.left(), bit_depth);
  for (int y = 0; y < block.height; ++y) {
    if (mode == IntraMode::vertical)
      std::memcpy(block.row(y), block.row(-1), width * sizeof(Sample));
    else
      std::fill_n(block.row(y), width, Sample{block.at(-1, y)});
  }
}

}  // namespace

IntraMode predicted_intra_mode(const MbContext& at, const Rect& area) {
  const auto left =
      area.x > 0 ? Neighbours<DecodedMb>::Row{&at.state, 4 * area.y} : at.neighbours.left(4 * area.y);
  const DecodedMb& above = area.y > 0 ? at.state : *at.neighbours.above;
  if ((area.x == 0 && !usable(at, *left.mb)) || (area.y == 0 && !usable(at, above))) return IntraMode::dc;
  return static_cast<IntraMode>(std::min(left.mb->intra_modes[left.y / 4 * 4 + (area.x + 3) % 4],
                                         above.intra_modes[(area.y + 3) % 4 * 4 + area.x]));
}

void set_intra_mode(const MbContext& at, const Rect& area, IntraMode mode) {
  fill_area<4>(at.state.intra_modes.data(), area, static_cast<uint8_t>(mode));
}

IntraBorder intra_border(const MbContext& at, const Rect& area) {
  const auto& neighbours = at.neighbours;
  // Two adjacent rows meet both macroblocks of a field pair.
  const auto left_of = [&](int y) {
    return area.x > 0 || (usable(at, *neighbours.left(y).mb) && usable(at, *neighbours.left(y + 1).mb));
  };
  IntraBorder border;
  border.upper_left = left_of(4 * area.y);
  border.lower_left = left_of(4 * area.y + 2 * area.height);
  border.above = area.y > 0 || usable(at, *neighbours.above);
  border.corner = area.x > 0 ? border.above : usable(at, *neighbours.above_left(4 * area.y).mb);
  if (area.y > 0)
    border.above_right = above_right_is_decoded(area);
  else
    border.above_right = area.x + area.width < 4 ? border.above : usable(at, *neighbours.above_right);
  return border;
}

template <class Sample>
[[gnu::flatten]] void predict_intra(const MbContext& at, int cIdx, const Rect& area, IntraMode mode) {
  const IntraBorder border = intra_border(at, area);
  if (!border.allows(mode)) report_missing_samples(cIdx, area, mode);
  const Plane<Sample> samples = at.samples<Sample>(cIdx);
  const int bit_depth = at.sps.BitDepth(cIdx);
  const Kernels<Sample>& kernels = at.slice.kernels->of<Sample>();
  if (area.width < 4)
    kernels.predict_nxn(samples.window({4 * area.x, 4 * area.y, 4 * area.width, 4 * area.height}), mode,
                        border, bit_depth);
  else if (mode == IntraMode::plane)
    kernels.predict_plane(samples, bit_depth);
  else
    samples.width == 8 ? predict_flat<8>(samples, mode, border, bit_depth)
                       : predict_flat<16>(samples, mode, border, bit_depth);
}

template void predict_intra<uint8_t>(const MbContext&, int, const Rect&, IntraMode);
template void predict_intra<uint16_t>(const MbContext&, int, const Rect&, IntraMode);

}  // namespace bitexact::h264
