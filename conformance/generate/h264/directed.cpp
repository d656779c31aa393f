#include "conformance/generate/h264/generator.h"

namespace bitexact::h264 {

std::vector<Directed> directed_streams() { return {}; }

}  // namespace bitexact::h264
