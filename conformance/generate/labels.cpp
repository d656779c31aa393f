#include "conformance/generate/labels.h"

namespace bitexact {

GeneratedStream Labels::labelled(std::string bytes, std::string_view profile,
                                 const PictureFormat& format) const {
  return {std::move(bytes),
          fmt::format("A random mix of the tools of profile {}, in {} at {} bits.", profile,
                      format.chroma_name(), format.bit_depth_luma),
          {features_.begin(), features_.end()},
          {tags_.begin(), tags_.end()}};
}

}  // namespace bitexact
