#include "conformance/generate/hevc/generator.h"

namespace bitexact::hevc {

std::vector<Directed> directed_streams() { return {}; }

}  // namespace bitexact::hevc
