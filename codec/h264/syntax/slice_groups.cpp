#include "codec/h264/syntax/slice_groups.h"

#include <algorithm>

namespace bitexact::h264 {
namespace {

using Map = std::vector<uint8_t>;

// 8.2.2.1
void interleaved(Map& map, const Pps& pps) {
  int group = 0;
  int run = 0;
  for (uint8_t& unit : map) {
    unit = group;
    if (run++ < pps.run_length_minus1[group]) continue;
    run = 0;
    group = (group + 1) % (pps.num_slice_groups_minus1 + 1);
  }
}

// 8.2.2.2
void dispersed(Map& map, int width, int groups) {
  for (int i = 0; i < std::ssize(map); ++i) map[i] = (i % width + i / width * groups / 2) % groups;
}

// 8.2.2.3
void foreground_with_left_over(Map& map, int width, const Pps& pps) {
  std::ranges::fill(map, pps.num_slice_groups_minus1);
  for (int group = pps.num_slice_groups_minus1 - 1; group >= 0; --group)
    for (int y = pps.top_left[group] / width; y <= pps.bottom_right[group] / width; ++y)
      for (int x = pps.top_left[group] % width; x <= pps.bottom_right[group] % width; ++x)
        map[y * width + x] = group;
}

// 8.2.2.4. The standard's spiral retraces the edges of the picture that it has reached. This one grows a box
// by a whole side at a time, which takes the same map units in the same order.
void box_out(Map& map, int width, int height, bool counter_clockwise, int MapUnitsInSliceGroup0) {
  std::ranges::fill(map, 1);
  int taken = 0;
  const auto take = [&](int x, int y) {
    if (taken++ < MapUnitsInSliceGroup0) map[y * width + x] = 0;
  };
  const auto along = [](int low, int high, bool rising, auto visit) {
    for (int i = 0; i <= high - low; ++i) visit(rising ? low + i : high - i);
  };
  int left = (width - counter_clockwise) / 2;
  int top = (height - counter_clockwise) / 2;
  int right = left;
  int bottom = top;
  take(left, top);
  enum Side { kLeft, kTop, kRight, kBottom };
  for (int turn = 0; (right - left + 1) * (bottom - top + 1) < MapUnitsInSliceGroup0; ++turn) {
    const int side = counter_clockwise ? kBottom - turn % 4 : turn % 4;
    if (side == kLeft && left > 0) {
      --left;
      along(top, bottom, counter_clockwise, [&](int y) { take(left, y); });
    } else if (side == kTop && top > 0) {
      --top;
      along(left, right, !counter_clockwise, [&](int x) { take(x, top); });
    } else if (side == kRight && right < width - 1) {
      ++right;
      along(top, bottom, !counter_clockwise, [&](int y) { take(right, y); });
    } else if (side == kBottom && bottom < height - 1) {
      ++bottom;
      along(left, right, counter_clockwise, [&](int x) { take(x, bottom); });
    }
  }
}

// 8.2.2.5 and 8.2.2.6
void raster_scan_or_wipe(Map& map, int width, const Pps& pps, int MapUnitsInSliceGroup0) {
  const int size = static_cast<int>(map.size());
  const bool reverse = pps.slice_group_change_direction_flag;
  const int sizeOfUpperLeftGroup = reverse ? size - MapUnitsInSliceGroup0 : MapUnitsInSliceGroup0;
  for (int i = 0; i < size; ++i) {
    const int k = pps.slice_group_map_type == 4 ? i : i % width * (size / width) + i / width;
    map[i] = k < sizeOfUpperLeftGroup ? reverse : !reverse;
  }
}

Map map_unit_to_slice_group_map(const Slice& slice) {
  const Pps& pps = *slice.pps;
  const int width = slice.sps->PicWidthInMbs();
  Map map(slice.sps->PicSizeInMapUnits());
  if (pps.num_slice_groups_minus1 == 0) return map;
  const int MapUnitsInSliceGroup0 = static_cast<int>(std::min<int64_t>(
      int64_t{slice.header.slice_group_change_cycle} * pps.SliceGroupChangeRate(), std::ssize(map)));
  switch (pps.slice_group_map_type) {
    case 0: interleaved(map, pps); break;
    case 1: dispersed(map, width, pps.num_slice_groups_minus1 + 1); break;
    case 2: foreground_with_left_over(map, width, pps); break;
    case 3:
      box_out(map, width, slice.sps->PicHeightInMapUnits(), pps.slice_group_change_direction_flag,
              MapUnitsInSliceGroup0);
      break;
    case 6: map = pps.slice_group_id; break;
    default: raster_scan_or_wipe(map, width, pps, MapUnitsInSliceGroup0); break;
  }
  return map;
}

}  // namespace

// 8.2.2.8
std::vector<uint8_t> mb_to_slice_group_map(const Slice& slice) {
  Map units = map_unit_to_slice_group_map(slice);
  if (slice.sps->frame_mbs_only_flag || slice.header.field_pic_flag) return units;
  const int width = slice.sps->PicWidthInMbs();
  Map map(slice.PicSizeInMbs());
  for (int i = 0; i < std::ssize(map); ++i)
    map[i] = units[slice.MbaffFrameFlag() ? i / 2 : i / (2 * width) * width + i % width];
  return map;
}

}  // namespace bitexact::h264
