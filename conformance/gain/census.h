// Where the bits of a stream's slices go, and the statistics by which the proposals argue.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>

#include "codec/stream.h"
#include "conformance/system/files.h"

namespace bitexact {

struct Mean {
  void add(double sample) {
    sum += sample;
    ++count;
  }
  double value() const { return sum / static_cast<double>(count); }

  double sum = 0;
  int64_t count = 0;
};

struct Statistic {
  enum Kind {
    sign_hit_rate,        // of the signs that are estimated, how many are right
    dominant_sign_share,  // in an untransformed block with two coded signs or more, that of the commoner sign
    same_sign_rate,       // how many same_sign_flags are 1
  };

  Kind kind;
  const char* key;
  const char* title;
  Variants of;
};

inline constexpr std::array<Statistic, 3> kStatistics{{
    {Statistic::sign_hit_rate,
     "sign_hit_rate",
     "sign hit rate",
     {Variant::sign_estimate, Variant::sign_predict}},
    {Statistic::dominant_sign_share, "dominant_sign_share", "dominant sign", {Variant::same_sign}},
    {Statistic::same_sign_rate, "same_sign_rate", "same sign", {Variant::same_sign}},
}};

// The two parts of a slice NAL unit that go by no element's name.
inline constexpr const char* kSliceHeaders = "slice headers";
inline constexpr const char* kEmulationPrevention = "emulation prevention";

struct Census {
  Census& operator+=(const Census& other);
  // Nothing if it says nothing about these variants, or had no sample.
  std::optional<double> statistic(const Statistic& which, Variants variants) const;

  int64_t slice_bytes = 0;
  std::map<std::string, double> bits;  // by syntax element; they add up to the slice bytes
  std::array<Mean, kStatistics.size()> statistics;
};

// An element under CABAC costs what it takes from the arithmetic decoder's interval: log2 of the ratio of the
// widths before and after it.
Census take_census(const Path& stream);

// Parses as far as the first bin.
bool has_cabac(const Path& stream);

}  // namespace bitexact
