// The families of points that the probes have enrolled.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "codec/bits/probe.h"
#include "conformance/coverage/probed/probed.h"

namespace bitexact::probe {

// The values on a family's axes.
using Place = std::span<const int>;

// Leaves out the places that stand for nothing, such as the gaps of a ragged table. A point that exists, but
// that no legal stream reaches, has a line in reach.txt instead.
void keep_only(int first_point, std::function<bool(Place)> exists);
// Gives the values on an axis other words than their own.
void name_axis(int first_point, size_t axis, std::function<std::string(int)> words);

int point_count();
std::vector<probed::Point> enrolled_points(Standards standard);

}  // namespace bitexact::probe
