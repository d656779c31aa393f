#include "conformance/generate/generate.h"

namespace bitexact {

std::vector<std::string> generator_profiles(Codec codec) {
  unsupported("{} streams cannot be generated", codec_name(codec));
}

GeneratedStream generate(const GenerateRequest& request) {
  unsupported("{} streams cannot be generated", codec_name(request.codec));
}

}  // namespace bitexact
