#include <set>
#include <sstream>

#include "conformance/generate/element_names.h"
#include "conformance/generate/h264/gates.h"
#include "conformance/generate/hevc/gates.h"
#include "testing/catch.h"

namespace bitexact {
namespace {

std::span<const Gate> gates_of(Codec codec) { return codec == Codec::h264 ? h264::gates() : hevc::gates(); }

TEST_CASE("each name behind a gate is that of an element or of another gate") {
  const Codec codec = GENERATE(Codec::h264, Codec::hevc);
  std::set<std::string_view> names(element_names(codec).begin(), element_names(codec).end());
  for (const Gate& gate : gates_of(codec)) {
    if (std::string_view(gate.name).find('_') != std::string_view::npos) CHECK(names.contains(gate.name));
    names.insert(gate.name);
  }
  for (const Gate& gate : gates_of(codec)) {
    std::istringstream words{std::string(gate.behind)};
    for (std::string word; words >> word;) {
      CAPTURE(word);
      CHECK(std::ranges::any_of(names, [&](std::string_view name) {
        Pins pins;
        pins.pin(std::string(name), exactly(1));
        return with_gates(pins, std::array{Gate{"gate", word}}).mentions("gate");
      }));
    }
  }
}

TEST_CASE("one pass opens the gates before a gate too") {
  const Codec codec = GENERATE(Codec::h264, Codec::hevc);
  for (const std::string_view name : element_names(codec)) {
    CAPTURE(name);
    Pins pins;
    pins.pin(std::string(name), exactly(1));
    const Pins once = with_gates(pins, gates_of(codec));
    CHECK(with_gates(once, gates_of(codec)).rules().size() == once.rules().size());
  }
}

TEST_CASE("a gate opens as far as the pins let it") {
  Pins pins;
  pins.pin("slice_group_change_cycle", exactly(1));
  pins.forbid("slice_group_map_type", exactly(3));
  pins.pin("luma_offset_l0", exactly(1));
  pins.forbid("weighted_pred_flag", exactly(1));
  const Pins opened = with_gates(pins, h264::gates());
  // 7.3.3 has the cycle for the types 3 to 5.
  for (int type = 0; type <= 6; ++type)
    CHECK(opened.allows("slice_group_map_type", type) == (type == 4 || type == 5));
  CHECK_FALSE(opened.allows("num_slice_groups_minus1", 0));
  CHECK(opened.allows("weighted_pred_flag", 0));
  CHECK_FALSE(opened.allows("weighted_bipred_idc", 0));
}

}  // namespace
}  // namespace bitexact
