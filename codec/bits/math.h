// The mathematical functions of clause 5 in both standards.
#pragma once

#include <bit>

namespace bitexact {

constexpr int clip3(int low, int high, int value) { return value < low ? low : value > high ? high : value; }
constexpr int clip1(int value, int bit_depth) { return clip3(0, (1 << bit_depth) - 1, value); }
constexpr int sign(int value) { return (value > 0) - (value < 0); }
// It has no branch, as no processor can predict a sign.
constexpr int with_sign(int magnitude, bool negative) { return (magnitude ^ -int{negative}) + negative; }
constexpr int ceil_div(int value, int divisor) { return (value + divisor - 1) / divisor; }

// Both need a value of 1 or more.
constexpr int ceil_log2(unsigned value) { return 32 - std::countl_zero(value - 1); }
constexpr int floor_log2(unsigned value) { return 31 - std::countl_zero(value); }

}  // namespace bitexact
