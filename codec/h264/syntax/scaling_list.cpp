#include "codec/h264/syntax/scaling_list.h"

namespace bitexact::h264 {
namespace {

using List = std::array<uint8_t, 64>;

// Tables 7-3 and 7-4: intra, then inter.
constexpr List kDefault4x4[2] = {{6, 13, 13, 20, 20, 20, 28, 28, 28, 28, 32, 32, 32, 37, 37, 42},
                                 {10, 14, 14, 20, 20, 20, 24, 24, 24, 24, 27, 27, 27, 30, 30, 34}};
constexpr List kDefault8x8[2] = {
    {6,  10, 10, 13, 11, 13, 16, 16, 16, 16, 18, 18, 18, 18, 18, 23, 23, 23, 23, 23, 23, 25,
     25, 25, 25, 25, 25, 25, 27, 27, 27, 27, 27, 27, 27, 27, 29, 29, 29, 29, 29, 29, 29, 31,
     31, 31, 31, 31, 31, 33, 33, 33, 33, 33, 36, 36, 36, 36, 38, 38, 38, 40, 40, 42},
    {9,  13, 13, 15, 13, 15, 17, 17, 17, 17, 19, 19, 19, 19, 19, 21, 21, 21, 21, 21, 21, 22,
     22, 22, 22, 22, 22, 22, 24, 24, 24, 24, 24, 24, 24, 24, 25, 25, 25, 25, 25, 25, 25, 27,
     27, 27, 27, 27, 27, 28, 28, 28, 28, 28, 30, 30, 30, 30, 32, 32, 32, 33, 33, 35}};

int next_scale(int lastScale, int delta_scale) { return (lastScale + delta_scale + 256) % 256; }

// 7.3.2.1.1.1
void scaling_list(HeaderCoder& c, std::vector<int>& delta_scale, size_t sizeOfScalingList) {
  const Clause clause(c, "7.4.2.1.1.1");
  size_t j = 0;
  for (int nextScale = 8; j < sizeOfScalingList && nextScale != 0; ++j) {
    if (j == delta_scale.size()) delta_scale.push_back(0);
    c.se({"delta_scale", static_cast<int>(j)}, delta_scale[j], {-128, 127});
    nextScale = next_scale(nextScale, delta_scale[j]);
  }
  delta_scale.resize(j);
}

List list_from(const std::vector<int>& delta_scale, size_t i) {
  List list{};
  int lastScale = 8;
  for (size_t j = 0; j < list.size(); ++j) {
    const int nextScale = j < delta_scale.size() ? next_scale(lastScale, delta_scale[j]) : 0;
    if (j == 0 && nextScale == 0) return default_scaling_list(i);
    if (nextScale != 0) lastScale = nextScale;
    list[j] = static_cast<uint8_t>(lastScale);
  }
  return list;
}

// Table 7-2. Rule A falls back on the default lists, and rule B on those of the sequence.
ScalingMatrix with_fall_back(const ScalingLists& lists, ScalingMatrix matrix) {
  for (size_t i = 0; i < matrix.size(); ++i) {
    if (i < lists.size() && lists[i].present_flag)
      matrix[i] = list_from(lists[i].delta_scale, i);
    else if (i >= 8)
      matrix[i] = matrix[i - 2];
    else if (i < 6 && i % 3 != 0)
      matrix[i] = matrix[i - 1];
  }
  return matrix;
}

}  // namespace

List default_scaling_list(size_t i) {
  List list = i < 6 ? kDefault4x4[i / 3] : kDefault8x8[i % 2];
  for (size_t idx = 0; idx < list.size(); ++idx)
    list[idx] =
        static_cast<uint8_t>(DefaultListProbe::fetch(probe::kUnsigned, list[idx], default_list_of(i), idx));
  return list;
}

void scaling_lists(HeaderCoder& c, ScalingLists& lists, int count, const char* flag_name) {
  lists.resize(count);
  for (int i = 0; i < count; ++i) {
    c.flag({flag_name, i}, lists[i].present_flag);
    if (lists[i].present_flag) scaling_list(c, lists[i].delta_scale, i < 6 ? 16 : 64);
  }
}

ScalingMatrix scaling_matrix(const ScalingLists& sequence_level, const ScalingLists& picture_level) {
  ScalingMatrix matrix;
  for (size_t i = 0; i < matrix.size(); ++i) matrix[i] = default_scaling_list(i);
  if (!sequence_level.empty()) matrix = with_fall_back(sequence_level, matrix);
  if (!picture_level.empty()) matrix = with_fall_back(picture_level, matrix);
  if (sequence_level.empty() && picture_level.empty())
    for (List& list : matrix) list.fill(16);
  return matrix;
}

}  // namespace bitexact::h264
