#include "codec/h264/decode/intra_prediction.h"

#include <algorithm>

namespace bitexact::h264 {
namespace {

bool usable(const MbContext& at, const DecodedMb& mb) {
  return mb.available() && (mb.intra || !at.slice.pps->constrained_intra_pred_flag);
}

[[noreturn]] void report_missing_samples(int cIdx, const Rect& area, IntraMode mode) {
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
  for (int y = area.y; y < area.y + area.height; ++y)
    for (int x = area.x; x < area.x + area.width; ++x)
      at.state.intra_modes[4 * y + x] = static_cast<uint8_t>(mode);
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
void predict_intra(const MbContext& at, int cIdx, const Rect& area, IntraMode mode) {
  const IntraBorder border = intra_border(at, area);
  if (!border.allows(mode)) report_missing_samples(cIdx, area, mode);
  const Plane<Sample> samples = at.samples<Sample>(cIdx);
  const int bit_depth = at.sps.BitDepth(cIdx);
  if (area == kWholeMacroblock) return IntraKernels<Sample>::predict_whole(samples, mode, border, bit_depth);
  IntraKernels<Sample>::predict_nxn(samples.window({4 * area.x, 4 * area.y, 4 * area.width, 4 * area.height}),
                                    mode, border, bit_depth);
}

template void predict_intra<uint8_t>(const MbContext&, int, const Rect&, IntraMode);
template void predict_intra<uint16_t>(const MbContext&, int, const Rect&, IntraMode);

}  // namespace bitexact::h264
