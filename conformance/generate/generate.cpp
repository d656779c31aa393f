#include "conformance/generate/generate.h"

#include <fmt/format.h>

#include "conformance/generate/hevc/generator.h"
#include "conformance/system/lists.h"

namespace bitexact {

std::vector<std::string> generator_profiles(Codec codec) {
  if (codec == Codec::hevc) return hevc::generator_profiles();
  unsupported("{} streams cannot be generated", codec_name(codec));
}

GeneratedStream generate(const GenerateRequest& request) {
  const std::vector<std::string> profiles = generator_profiles(request.codec);
  if (!request.profile.empty() && !contains(profiles, request.profile))
    usage_error("{} has no profile \"{}\"; it has {}", codec_name(request.codec), request.profile,
                fmt::to_string(fmt::join(profiles, ", ")));
  return hevc::generate(request);
}

}  // namespace bitexact
