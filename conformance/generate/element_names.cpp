#include "conformance/generate/element_names.h"

namespace bitexact {

std::span<const std::string_view> element_names(Codec codec) {
  static constexpr std::string_view kOfH264[] = {
#include "h264_elements.inc"
  };
  static constexpr std::string_view kOfHevc[] = {
#include "hevc_elements.inc"
  };
  if (codec == Codec::h264) return kOfH264;
  return kOfHevc;
}

}  // namespace bitexact
