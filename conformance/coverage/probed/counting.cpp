#include "conformance/coverage/probed/counting.h"

#include <bit>

#include "conformance/generate/element_names.h"

namespace bitexact {
namespace {

constexpr std::array kEnds{probe::Axis("least|most")};

std::map<std::string_view, int> enrol_elements(Codec codec) {
  std::map<std::string_view, int> first_points;
  for (const std::string_view name : element_names(codec))
    first_points[name] =
        probe::enrol(codec == Codec::h264 ? probe::kH264 : probe::kHevc, probe::Kind::element, name, kEnds);
  // The ends of a hash's range stand for nothing.
  for (const char* name : {"picture_crc", "picture_checksum"})
    if (first_points.contains(name)) probe::keep_only(first_points[name], [](probe::Place) { return false; });
  return first_points;
}

const std::map<std::string_view, int> kOfH264 = enrol_elements(Codec::h264);
const std::map<std::string_view, int> kOfHevc = enrol_elements(Codec::hevc);

}  // namespace

void ElementCounter::element(const Name& name, int64_t value, const Range& range, size_t /*end*/) {
  if (value > range.min && value < range.max) return;
  // A value that is forced says nothing of the other end. A reserved one lies beyond its end.
  const bool most = range.min == range.max ? value > 0 : value >= range.max;
  if (!range.contains(value) && range.breach != Breach::ignored) return;
  const auto [known, is_new] = first_points_.try_emplace(name.text);
  if (is_new) {
    const auto& listed = codec_ == Codec::h264 ? kOfH264 : kOfHevc;
    if (!listed.contains(name.text)) unsupported("the list of syntax elements lacks {}", name.text);
    known->second = listed.at(name.text);
  }
  probe::run.reached[known->second + most] = 1;
}

ToolPairs::ToolPairs(probe::Standards standard, std::span<const Tool> tools)
    : first_(probe::enrol(standard, probe::Kind::pair, "", kAxes)) {
  probe::keep_only(first_, [tools](probe::Place at) {
    if (at[0] >= at[1] || at[1] >= std::ssize(tools)) return false;
    const Tool& a = tools[at[0]];
    const Tool& b = tools[at[1]];
    return (a.group == 0 || a.group != b.group) && (a.kinds & b.kinds) != 0;
  });
  for (size_t axis = 0; axis < 2; ++axis)
    probe::name_axis(first_, axis, [tools](int i) { return std::string(tools[i].name); });
}

void ToolPairs::reach(uint64_t tools) const {
  while (tools != 0) {
    uint8_t* row = probe::run.reached + first_ + 64 * std::countr_zero(tools);
    tools &= tools - 1;
    for (uint64_t others = tools; others != 0; others &= others - 1) row[std::countr_zero(others)] = 1;
  }
}

}  // namespace bitexact
