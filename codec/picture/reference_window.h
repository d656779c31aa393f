// Inter prediction reads past the edges of a reference picture, where both standards repeat the edge samples.
#pragma once

#include <algorithm>

#include "codec/bits/math.h"
#include "codec/bits/probe.h"
#include "codec/picture/picture.h"

namespace bitexact {

// A copy in `scratch` of an area that reaches outside `plane`.
template <class Sample>
[[gnu::noinline]] Plane<const Sample> padded_window(const Plane<const Sample> plane, const Rect area,
                                                    Sample* scratch) {
  using Outside = probe::Points<probe::kBoth, probe::Kind::clip, "a reference block outside its picture",
                                "left|right|top|bottom", "in part|wholly">;
  Outside::reach_if(area.x < 0, 0, area.x + area.width <= 0);
  Outside::reach_if(area.x + area.width > plane.width, 1, area.x >= plane.width);
  Outside::reach_if(area.y < 0, 2, area.y + area.height <= 0);
  Outside::reach_if(area.y + area.height > plane.height, 3, area.y >= plane.height);
  const int left = clip3(0, area.width, -area.x);
  const int right = clip3(left, area.width, plane.width - area.x);
  for (int y = 0; y < area.height; ++y) {
    const Sample* from = plane.row(clip3(0, plane.height - 1, area.y + y));
    Sample* to = scratch + y * area.width;
    if (left > 0) std::fill(to, to + left, from[0]);
    if (right > left) std::copy(from + area.x + left, from + area.x + right, to + left);
    if (right < area.width) std::fill(to + right, to + area.width, from[plane.width - 1]);
  }
  return {scratch, area.width, area.width, area.height};
}

// The samples of `area`: in place where it lies inside `plane`, else as a copy in `scratch`.
template <class Sample>
[[gnu::always_inline]] inline Plane<const Sample> reference_window(const Plane<const Sample>& plane,
                                                                   const Rect& area, Sample* scratch) {
  const bool inside =
      (area.x | area.y | (plane.width - area.x - area.width) | (plane.height - area.y - area.height)) >= 0;
  return inside ? plane.window(area) : padded_window(plane, area, scratch);
}

}  // namespace bitexact
