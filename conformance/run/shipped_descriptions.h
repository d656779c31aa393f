// The files of decoders/, which are built into the program.
#pragma once

#include <string_view>

namespace bitexact {

struct ShippedDescription {
  // It only serves others to extend.
  bool is_part() const { return name.starts_with("parts/"); }

  std::string_view name;
  std::string_view text;
};

inline constexpr ShippedDescription kShippedDescriptions[] = {
#include "shipped_decoders.inc"
};

}  // namespace bitexact
