// Pictures and their planes of samples.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

namespace bitexact {

struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  bool operator==(const Rect&) const = default;
};

// Table 6-1 in both standards. Monochrome counts as not subsampled.
constexpr int sub_width_c(int chroma_format_idc) {
  return chroma_format_idc == 1 || chroma_format_idc == 2 ? 2 : 1;
}
constexpr int sub_height_c(int chroma_format_idc) { return chroma_format_idc == 1 ? 2 : 1; }

struct PictureFormat {
  int planes() const { return chroma_format_idc == 0 ? 1 : 3; }
  int shift_x(int cIdx) const { return cIdx == 0 ? 0 : sub_width_c(chroma_format_idc) - 1; }
  int shift_y(int cIdx) const { return cIdx == 0 ? 0 : sub_height_c(chroma_format_idc) - 1; }
  int bit_depth(int cIdx) const { return cIdx == 0 ? bit_depth_luma : bit_depth_chroma; }
  int deepest() const { return std::max(bit_depth_luma, planes() > 1 ? bit_depth_chroma : 0); }
  // Whether samples take two bytes, in memory and in the output. The planes of a picture never differ in
  // this.
  bool wide() const { return deepest() > 8; }
  // The part of plane `cIdx` that goes with an area of luma samples. An odd size is rounded up.
  Rect in_plane(int cIdx, const Rect& luma) const {
    return {luma.x >> shift_x(cIdx), luma.y >> shift_y(cIdx), (luma.width + shift_x(cIdx)) >> shift_x(cIdx),
            (luma.height + shift_y(cIdx)) >> shift_y(cIdx)};
  }
  Rect area() const { return {0, 0, width, height}; }
  // "4:2:0" and so on.
  const char* chroma_name() const;

  bool operator==(const PictureFormat&) const = default;

  int width = 0;
  int height = 0;
  int chroma_format_idc = 1;
  int bit_depth_luma = 8;
  int bit_depth_chroma = 8;
};

// "Y", "Cb" or "Cr".
const char* plane_name(int cIdx);

// A window on samples that someone else owns. Sample is uint8_t or uint16_t, and may be const.
template <class Sample>
struct Plane {
  Sample* row(int y) const { return data + y * stride; }
  Sample& at(int x, int y) const { return row(y)[x]; }
  Plane window(const Rect& area) const { return {&at(area.x, area.y), stride, area.width, area.height}; }
  operator Plane<const Sample>() const requires(!std::is_const_v<Sample>) {
    return {data, stride, width, height};
  }

  Sample* data = nullptr;
  ptrdiff_t stride = 0;  // in samples
  int width = 0;
  int height = 0;
};

// The two must have the same size.
template <class Sample>
void copy_samples(const Plane<const Sample>& from, const Plane<Sample>& to) {
  for (int y = 0; y < from.height; ++y) std::copy_n(from.row(y), from.width, to.row(y));
}

// Rows start on cache lines, and a vector load that starts at any sample stays out of the next row.
class Picture {
 public:
  // The samples start out undefined.
  explicit Picture(const PictureFormat& format);

  const PictureFormat& format() const { return format_; }

  // Sample must be uint16_t if the format is wide, else uint8_t: see with_sample_type.
  template <class Sample>
  Plane<Sample> plane(int cIdx) {
    const Rect size = format_.in_plane(cIdx, format_.area());
    return {static_cast<Sample*>(data_[cIdx]), stride_[cIdx], size.width, size.height};
  }
  template <class Sample>
  Plane<const Sample> plane(int cIdx) const {
    return const_cast<Picture*>(this)->plane<Sample>(cIdx);
  }

  // For code that is not in a hurry.
  int sample(int cIdx, int x, int y) const;
  // Sets every sample to 1 << (bit depth - 1).
  void fill_grey();

 private:
  PictureFormat format_;
  std::unique_ptr<std::byte[]> memory_;
  std::array<void*, 3> data_{};
  std::array<ptrdiff_t, 3> stride_{};
};

// Calls `function` with a value of the format's sample type.
template <class Function>
decltype(auto) with_sample_type(const PictureFormat& format, Function function) {
  return format.wide() ? function(uint16_t{}) : function(uint8_t{});
}

}  // namespace bitexact
