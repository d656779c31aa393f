// Most directed streams are a plain random mix with a few things pinned.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "codec/bits/element.h"

namespace bitexact::hevc {

// Of an element, or of a trait in recipe.cpp.
struct Wish {
  const char* name;
  Range values = exactly(1);
};

struct Mix {
  const char* name;
  const char* profile;
  const char* purpose;
  Range pictures;
  std::vector<Wish> wishes;
  std::vector<std::string> features{};  // without which the seed draws again
  std::optional<Range> side{};
};

inline constexpr Range kNo = exactly(0);
inline constexpr Wish kSmallestTransforms{"log2_min_luma_transform_block_size_minus2", kNo};
inline constexpr Wish kLargestTransforms{"log2_diff_max_min_luma_transform_block_size", exactly(3)};
inline constexpr Wish kLargeCtbs{"log2_diff_max_min_luma_coding_block_size", {2, 3}};
inline constexpr Wish kLargestCtbs{"log2_diff_max_min_luma_coding_block_size", exactly(3)};
inline constexpr Wish kSmallestCus{"log2_min_luma_coding_block_size_minus3", kNo};
inline constexpr Wish kWhole{"split_cu_flag", kNo};
inline constexpr Wish kInter{"inter-prediction"};
inline constexpr Wish kOneSequence{"several-sequences", kNo};

std::vector<Mix> corner_mixes();
std::vector<Mix> rare_mixes();
std::vector<Mix> block_mixes();
std::vector<Mix> format_mixes();

}  // namespace bitexact::hevc
