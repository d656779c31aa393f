// What comparing two syntaxes finds, apart from how it is shown.
// A change is in percent of what the anchor spends, so a saving is negative.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "codec/encode/encode.h"
#include "conformance/gain/census.h"
#include "conformance/run/result.h"

namespace bitexact {

struct GainRequest {
  // Of the two, one that is not the standard syntax.
  Variants tested() const { return variant.standard() ? anchor : variant; }
  // The standard that the variants belong to.
  Codec codec() const;
  // "same-sign against standard"
  std::string title() const;

  Variants variant;
  Variants anchor;
  // The rest is for clips.
  EncodeOptions encoding;  // but for its codec, QP and variants
  std::vector<int> qps{22, 27, 32, 37};
  bool recode_clips = false;  // encodes once, in the standard syntax, and recodes that
};

// The same pictures, or nearly, in one of the two syntaxes.
struct Side {
  Census census;
  double decode_seconds = 0;   // of CPU time, like the next
  double encode_seconds = 0;   // 0 if it was recoded
  std::optional<double> psnr;  // of luma, for a clip that was not kept without loss
};

// A stream, or a clip at one QP.
struct GainPoint {
  GainPoint& operator+=(const GainPoint& other);
  double change() const;
  double decode_time_ratio() const { return variant.decode_seconds / anchor.decode_seconds; }
  std::optional<double> encode_time_ratio() const;

  std::optional<int> qp;
  Side anchor;
  Side variant;
};

enum class Measure { slice_bytes, bd_rate };

// "slice bytes" or "BD-rate"
const char* measure_name(Measure measure);

struct Figure {
  Measure measure = Measure::slice_bytes;
  double change = 0;
};

struct InputGain {
  GainPoint total() const;
  // The BD-rate where the points give one, else the change of their slice bytes.
  Figure figure() const;

  std::string name;
  std::vector<GainPoint> points;
};

// Over the inputs whose figures are of one measure.
struct Summary {
  // "same-sign saves 0.71% against standard: BD-rate, mean of 5 inputs (changes from -0.90% to -0.52%)"
  std::string sentence(const GainRequest& request) const;

  Measure measure = Measure::slice_bytes;
  Mean change;
  double least = 0;
  double most = 0;
};

struct ElementGain {
  std::string name;
  double anchor_bits = 0;
  double variant_bits = 0;
  double change = 0;  // in percent of all the anchor's bits
};

// The most costly first, with those that are small and hardly change gathered in a last one.
std::vector<ElementGain> main_element_gains(const GainPoint& point);

// A stream that the variants do not apply to.
struct Skipped {
  std::string name;
  std::string reason;
};

struct Gains {
  GainPoint total() const;
  std::vector<Summary> summaries() const;

  GainRequest request;
  std::vector<InputGain> inputs;
  std::vector<Skipped> skipped;
  std::vector<Obstacle> obstacles;
};

// "+0.25%"
std::string percent(double change);
constexpr bool shows_as_zero(double change) { return change > -0.005 && change < 0.005; }

}  // namespace bitexact
