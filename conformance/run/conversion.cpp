#include "conformance/run/conversion.h"

#include <algorithm>

namespace bitexact {
namespace {

void store_sample(uint8_t* bytes, bool two_bytes, int value) {
  bytes[0] = static_cast<uint8_t>(value);
  if (two_bytes) bytes[1] = static_cast<uint8_t>(value >> 8);
}

}  // namespace

bool departs(const OutputLayout& layout, const FrameShape& shape) {
  return FrameLayout(shape, layout) != FrameLayout(shape, {});
}

void lay_out(const OutputPicture& picture, const OutputLayout& layout, const ByteSink& sink) {
  const FrameShape shape = shape_of(picture);
  const FrameLayout frame(shape, layout);
  std::vector<uint8_t> bytes(frame.bytes);
  for (int cIdx = 0; cIdx < shape.format.planes(); ++cIdx) {
    const PlaneLayout& plane = frame.planes[cIdx];
    const Rect crop = shape.cropped(cIdx);
    for (int y = 0; y < crop.height; ++y)
      for (int x = 0; x < crop.width; ++x)
        store_sample(&bytes[plane.offset_of(x, y)], plane.two_bytes,
                     picture.picture->sample(cIdx, crop.x + x, crop.y + y) << plane.shift);
  }
  if (const PlaneLayout& luma = frame.planes[0]; shape.format.planes() == 1)
    for (int64_t at = luma.stride * shape.crop.height; at + luma.step <= frame.bytes; at += luma.step)
      store_sample(&bytes[at], luma.two_bytes, 1 << (shape.format.bit_depth_luma - 1 + luma.shift));
  sink(bytes);
}

LayoutReader::LayoutReader(const OutputLayout& layout, std::vector<FrameShape> shapes, ByteSink sink)
    : layout_(layout), shapes_(std::move(shapes)), sink_(std::move(sink)) {}

void LayoutReader::add(std::span<const uint8_t> bytes) {
  if (shapes_.empty()) return sink_(bytes);
  while (!bytes.empty()) {
    const FrameShape& shape = shapes_[std::min(pictures_, shapes_.size() - 1)];
    const FrameLayout frame(shape, layout_);
    const auto part = bytes.first(std::min(bytes.size(), frame.bytes - held_.size()));
    held_.insert(held_.end(), part.begin(), part.end());
    bytes = bytes.subspan(part.size());
    if (std::ssize(held_) < frame.bytes) return;
    send(shape, frame);
    held_.clear();
    ++pictures_;
  }
}

void LayoutReader::send(const FrameShape& shape, const FrameLayout& frame) {
  const bool wide = shape.format.wide();
  const int sample_bytes = wide ? 2 : 1;
  std::vector<uint8_t> row;
  for (int cIdx = 0; cIdx < shape.format.planes(); ++cIdx) {
    const Rect crop = shape.cropped(cIdx);
    row.resize(crop.width * sample_bytes);
    for (int y = 0; y < crop.height; ++y) {
      for (int x = 0; x < crop.width; ++x) {
        const int sample = frame.planes[cIdx].sample(held_.data(), x, y);
        if (!wide && sample > 255) samples_fit_ = false;
        store_sample(&row[x * sample_bytes], wide, sample);
      }
      sink_(row);
    }
  }
}

}  // namespace bitexact
