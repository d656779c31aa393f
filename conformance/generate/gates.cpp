#include "conformance/generate/gates.h"

#include <sstream>

namespace bitexact {
namespace {

constexpr Gate kVideoSignalGates[] = {
    {"aspect_ratio_idc", "sar_*", exactly(255)},
    {"aspect_ratio_info_present_flag", "aspect_ratio_idc"},
    {"overscan_info_present_flag", "overscan_appropriate_flag"},
    {"colour_description_present_flag", "colour_primaries transfer_characteristics matrix_coeff*"},
    {"video_signal_type_present_flag", "video_format video_full_range_flag colour_description_present_flag"},
    {"chroma_loc_info_present_flag", "chroma_sample_loc_type_*"},
    {"vui_parameters_present_flag",
     "aspect_ratio_info_present_flag overscan_info_present_flag video_signal_type_present_flag "
     "chroma_loc_info_present_flag"}};

bool is_needed(const Gate& gate, const Pins& pins) {
  std::istringstream words{std::string(gate.behind)};
  for (std::string word; words >> word;) {
    const bool unless_zero = word.starts_with('+');
    const bool is_start = word.ends_with('*');
    const std::string stem = word.substr(unless_zero, word.size() - unless_zero - is_start);
    for (const auto& [name, rule] : pins.rules())
      if (rule.pinned && (is_start ? name.starts_with(stem) : name == stem) &&
          !(unless_zero && pins.allows(name, 0)))
        return true;
  }
  return false;
}

}  // namespace

Pins with_gates(Pins pins, std::span<const Gate> gates) {
  if (pins.rules().empty()) return pins;
  for (const std::span<const Gate> table : {std::span<const Gate>(kVideoSignalGates), gates})
    for (const Gate& gate : table)
      if (is_needed(gate, pins) && pins.allows_any(gate.name, gate.open)) pins.pin(gate.name, gate.open);
  return pins;
}

}  // namespace bitexact
