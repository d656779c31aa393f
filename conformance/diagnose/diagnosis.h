// What is known of a mismatch, beyond that it is one.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "codec/picture/picture.h"

namespace bitexact {

// A way to hand over right samples so that the MD5 is wrong.
enum class FalseAlarm {
  pictures_missing,
  pictures_repeated,
  pictures_reordered,
  not_cropped,
  interleaved_chroma,
  high_bits,
  swapped_chroma,
  scaled_depth,
  sample_size,
  padded_monochrome,
  padded_rows,
  rgb_order,
  unpaired_field,
};

inline constexpr std::array kFalseAlarmNames{
    "pictures-missing", "pictures-repeated", "pictures-reordered", "not-cropped", "interleaved-chroma",
    "high-bits",        "swapped-chroma",    "scaled-depth",       "sample-size", "padded-monochrome",
    "padded-rows",      "rgb-order",         "unpaired-field"};

constexpr const char* false_alarm_name(FalseAlarm alarm) { return kFalseAlarmNames[static_cast<int>(alarm)]; }

// Whether the wrong samples of a picture lie only where the loop filters act.
enum class FiltersOnly {
  no,
  perhaps,  // they do, but they are too few, or the filters reach too much, for that to mean anything
  yes,
  unfiltered,  // yes, and each has the value that it had before the filters
};

inline constexpr std::array kFiltersOnlyNames{"no", "perhaps", "yes", "unfiltered"};

// In the first wrong picture in decoding order, and there in the first wrong block.
struct WrongSample {
  bool loop_filters_only() const { return filters_only >= FiltersOnly::yes; }

  int64_t picture = 0;  // in decoding order, where a field counts as one
  int poc = 0;
  int64_t frame = 0;  // in the decoder's output
  int cIdx = 0;
  int x = 0;  // in the cropped plane of the frame
  int y = 0;
  int actual = 0;
  int expected = 0;
  int64_t count = 0;  // of wrong samples in the picture
  FiltersOnly filters_only = FiltersOnly::no;
  int unit = 0;                    // the address of the block's CTU or macroblock
  std::vector<std::string> tools;  // the block's, without their parameters: "intra", "transform-skip"
};

// Images of the plane that holds the wrong sample, each a PNG file in base 64.
struct Excerpt {
  Rect area;  // of the cropped plane; the first three show it
  std::string expected;
  std::string actual;
  std::string difference;
  std::string overview;  // the difference in the whole plane, shrunk; empty if `area` is all of it
};

struct Diagnosis {
  std::vector<FalseAlarm> false_alarms;
  std::optional<WrongSample> wrong;
  std::vector<std::string> notes;    // the lines that follow the outcome's detail: the block, the filters
  bool is_junk = false;              // the output ends inside a frame, or has no frame that could be matched
  std::shared_ptr<Excerpt> excerpt;  // may be null; a run that holds too many empties it
};

}  // namespace bitexact
