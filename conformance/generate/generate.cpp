#include "conformance/generate/generate.h"

#include "conformance/generate/h264/generator.h"
#include "conformance/generate/hevc/generator.h"
#include "conformance/generate/variant_stream.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {

std::vector<std::string> generator_profiles(Codec codec) {
  return codec == Codec::h264 ? h264::generator_profiles() : hevc::generator_profiles();
}

void check_profile(const GenerateRequest& request) {
  const std::vector<std::string> profiles = generator_profiles(request.codec);
  if (!request.profile.empty() && !contains(profiles, request.profile))
    usage_error("{} has no profile '{}': there are {}", codec_name(request.codec), request.profile,
                joined(profiles));
}

GeneratedStream generate(const GenerateRequest& request) {
  if (!request.variants.standard()) return generate_variant_stream(request);
  check_profile(request);
  return request.codec == Codec::h264 ? h264::generate(request) : hevc::generate(request);
}

}  // namespace bitexact
