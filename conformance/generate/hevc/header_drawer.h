#pragma once

#include "codec/coder/drawer.h"
#include "codec/coder/header_coder.h"
#include "conformance/generate/hevc/recipe.h"

namespace bitexact::hevc {

// Draws the elements of a header by its choices. It keeps the families of elements that are always planned:
// those of profile_tier_level(), entry points, and extensions other than the range extensions.
class HeaderDrawer final : private Chooser {
 public:
  explicit HeaderDrawer(Recipe& recipe)
      : choices(recipe.choices()), coder(as_chooser(), recipe.diagnostics) {}

  Choices choices;
  Headers<Drawer> coder;

 private:
  Chooser& as_chooser() { return *this; }

  int64_t choose(const Name& name, const Range& range, int64_t planned) override {
    const std::string_view text = name.text;
    for (const char* start : {"general_", "sub_layer_", "reserved_zero", "num_entry_point"})
      if (text.starts_with(start)) return planned;
    for (const char* end : {"_extension_data_flag", "_extension_4bits", "_multilayer_extension_flag",
                            "_3d_extension_flag", "_scc_extension_flag"})
      if (text.ends_with(end)) return planned;
    return choices.choose(name, range, planned);
  }
};

}  // namespace bitexact::hevc
