// The points of the decoding process that `coverage` counts, and the typos that test the suite.
//
// The library is compiled a second time with BITEXACT_PROBES, under another namespace. Only there does a
// probe do anything.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>

#include "codec/bits/math.h"

namespace bitexact::probe {

#ifdef BITEXACT_PROBES
inline constexpr bool kOn = true;
#else
inline constexpr bool kOn = false;
#endif

enum Standards { kH264 = 1, kHevc = 2, kBoth = 3 };
enum class Kind { element, context, table, clip, mode, pair, event, corner };

template <size_t N>
struct Text {
  constexpr Text(const char (&text)[N]) { std::copy_n(text, N, chars); }
  char chars[N]{};
};

// One way in which a family's points differ: "indexA 0..51", or "Y|Cb|Cr" for 0 to 2.
struct Axis {
  constexpr explicit Axis(std::string_view text) : words(text) {
    const size_t dots = text.find("..");
    if (dots == std::string_view::npos) {
      count = 1 + static_cast<int>(std::count(text.begin(), text.end(), '|'));
      return;
    }
    const size_t space = text.rfind(' ');
    words = text.substr(0, space);
    numbered = true;
    first = number(text.substr(space + 1, dots - space - 1));
    count = number(text.substr(dots + 2)) - first + 1;
  }

  static constexpr int number(std::string_view digits) {
    int value = 0;
    for (const char digit : digits) value = 10 * value + (digit - '0');
    return value;
  }

  std::string_view words;
  bool numbered = false;
  int first = 0;
  int count = 0;
};

// What the decoding on this thread counts, and which entry of a table it gets wrong.
struct Run {
  uint8_t* reached = nullptr;  // by point; points that do not exist count as point 0
  int typo = -1;
  int step = 0;
  bool overstepped = false;  // the wrong value would be none that the table can hold
  std::array<int16_t, 32> wrong_row{};
};
extern thread_local constinit Run run;

// Returns the number of the family's first point.
int enrol(Standards standards, Kind kind, std::string_view name, std::span<const Axis> axes);

// A point for each combination of values on the axes.
template <Standards standards, Kind kind, Text name, Text... axes>
class Points {
 public:
  template <class... At>
  [[gnu::always_inline]] static void reach_if([[maybe_unused]] bool happens, [[maybe_unused]] At... at) {
    if constexpr (kOn)
      if (happens) run.reached[point(at...)] = 1;
  }
  template <class... At>
  [[gnu::always_inline]] static void reach(At... at) {
    reach_if(true, at...);
  }

  static int first_point() { return first_; }

 protected:
  template <class... At>
  static int point(At... at) {
    static_assert(sizeof...(at) == sizeof...(axes));
    int index = 0;
    bool exists = true;
    const Axis* axis = kAxes.data();
    [[maybe_unused]] const auto add = [&](int value) {
      exists = exists && value >= axis->first && value < axis->first + axis->count;
      index = index * axis->count + value - axis->first;
      ++axis;
    };
    (add(static_cast<int>(at)), ...);
    return exists ? first_ + index : 0;
  }

 private:
  static constexpr std::array<Axis, sizeof...(axes)> kAxes{Axis(axes.chars)...};
  static inline const int first_ = enrol(standards, kind, name.chars, kAxes);
};

template <Standards standards, Text name, Text... axes>
using Modes = Points<standards, Kind::mode, name, axes...>;
template <Standards standards, Text name, Text... axes>
using Event = Points<standards, Kind::event, name, axes...>;
// A legal stream that has broken real decoders.
template <Standards standards, Text name, Text... axes>
using Corner = Points<standards, Kind::corner, name, axes...>;

// The values that a table's entries can have.
struct Values {
  int least = std::numeric_limits<int>::min();
  int most = std::numeric_limits<int>::max();
};
inline constexpr Values kSigned;
inline constexpr Values kUnsigned{0};

// A point for each entry of a normative table. Every use of an entry goes through here.
template <Standards standards, Text name, Text... axes>
class Table : public Points<standards, Kind::table, name, axes...> {
 public:
  // For an entry that is fetched before it is known to matter: `reach` counts it later.
  template <class... At>
  [[gnu::always_inline]] static int fetch([[maybe_unused]] Values values, int entry,
                                          [[maybe_unused]] At... at) {
    if constexpr (kOn) {
      if (Table::point(at...) != run.typo) return entry;
      if (entry + run.step >= values.least && entry + run.step <= values.most) return entry + run.step;
      run.overstepped = true;
    }
    return entry;
  }

  template <class... At>
  [[gnu::always_inline]] static int read(Values values, int entry, At... at) {
    Table::reach(at...);
    return fetch(values, entry, at...);
  }

  // The first `count` entries along the last axis.
  [[gnu::always_inline]] static const int16_t* read_row(const int16_t* row, [[maybe_unused]] int count,
                                                        [[maybe_unused]] int at) {
    if constexpr (kOn) {
      const int first = Table::point(at, 0);
      std::fill_n(run.reached + first, count, 1);
      if (run.typo < first || run.typo >= first + count) return row;
      for (int i = 0; i < count; ++i)
        run.wrong_row[i] = static_cast<int16_t>(row[i] + (first + i == run.typo ? run.step : 0));
      return run.wrong_row.data();
    }
    return row;
  }
};

// Clip3, with a point for each bound.
template <Standards standards, Text name, class T>
[[gnu::always_inline]] inline T clip(T low, T high, T value) {
  Points<standards, Kind::clip, name, "below|above">::reach_if(value < low || value > high, value > high);
  return value < low ? low : value > high ? high : value;
}

// Clip1. Decoders have other code for deep samples, so those have points of their own.
template <Standards standards, Text name, class T>
[[gnu::always_inline]] inline T clip_sample(T value, T most) {
  Points<standards, Kind::clip, name, "8 bits|deep", "below|above">::reach_if(value < 0 || value > most,
                                                                              most > 255, value > most);
  return std::min(std::max(value, T{0}), most);
}

}  // namespace bitexact::probe
