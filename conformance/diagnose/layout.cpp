#include "conformance/diagnose/layout.h"

namespace bitexact {
namespace {

bool takes_two_bytes(const OutputLayout& layout, const PictureFormat& format, int cIdx) {
  if (layout.scaled_depth != 0) return layout.scaled_depth > 8;
  switch (layout.two_bytes) {
    case OutputLayout::TwoBytes::if_this_plane_is_deep: return format.bit_depth(cIdx) > 8;
    case OutputLayout::TwoBytes::if_any_coded_depth_is_deep:
      return format.wide() || format.bit_depth_chroma > 8;
    case OutputLayout::TwoBytes::always: return true;
    default: return format.wide();
  }
}

std::array<int, 3> plane_order(const FrameShape& shape, const OutputLayout& layout) {
  if (shape.format.planes() == 1) return {0, 1, 2};
  std::array order = layout.gbr_as_rgb && shape.gbr ? std::array{2, 0, 1} : std::array{0, 1, 2};
  if (layout.swapped_chroma) std::swap(order[1], order[2]);
  return order;
}

}  // namespace

FrameLayout::FrameLayout(const FrameShape& shape, const OutputLayout& layout) {
  const PictureFormat& format = shape.format;
  PictureFormat written = format;
  if (format.planes() == 1 && layout.pads_monochrome) written.chroma_format_idc = 1;
  const std::array order = plane_order(shape, layout);
  for (int i = 0; i < written.planes(); ++i) {
    const int cIdx = order[i];
    const bool is_padding = cIdx >= format.planes();
    const bool interleaved = layout.interleaved_chroma && i > 0;
    const Rect size = written.in_plane(cIdx, layout.uncropped ? format.area() : shape.crop);
    const Rect window = layout.uncropped ? written.in_plane(cIdx, shape.crop) : Rect();

    PlaneLayout plane;
    plane.two_bytes = takes_two_bytes(layout, format, is_padding ? 0 : cIdx);
    const int64_t sample_bytes = plane.two_bytes ? 2 : 1;
    plane.step = interleaved ? 2 * sample_bytes : sample_bytes;
    plane.stride = (size.width * plane.step + layout.row_alignment - 1) / layout.row_alignment;
    plane.stride *= layout.row_alignment;
    plane.offset = bytes + window.y * plane.stride + window.x * plane.step;
    if (interleaved && i == 2) plane.offset += sample_bytes;
    const int depth = layout.high_bits && plane.two_bytes ? 16 : layout.scaled_depth;
    if (depth != 0) plane.shift = depth - format.bit_depth(cIdx);

    if (!is_padding) planes[cIdx] = plane;
    if (!interleaved || i == 2) bytes += size.height * plane.stride;
  }
}

}  // namespace bitexact
