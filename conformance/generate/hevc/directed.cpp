#include "conformance/generate/hevc/deblocking_thresholds.h"
#include "conformance/generate/hevc/generator.h"
#include "conformance/generate/hevc/mix.h"
#include "conformance/generate/redraw.h"
#include "conformance/system/lists.h"

namespace bitexact::hevc {
namespace {

GeneratedStream mixed_stream(const Mix& mix, GenerateRequest request) {
  request.pins.pin("plain", exactly(1));
  for (const Wish& wish : mix.wishes) request.pins.pin(wish.name, wish.values);
  if (!request.pictures && !request.profile.ends_with("still-picture")) request.pictures = mix.pictures;
  if (!request.width) request.width = request.height = mix.side;
  GeneratedStream stream = unmet_if_invalid([&] { return hevc::generate(request); });
  for (const std::string& feature : mix.features)
    if (!contains(stream.features, feature)) throw Unmet("the stream has no " + feature);
  return stream;
}

}  // namespace

std::vector<Directed> directed_streams() {
  std::vector<Directed> all = {
      {"deblocking-thresholds", "main",
       "Edges on both sides of each value of beta, and steps that each tC and chroma QP clips.",
       deblocking_thresholds}};
  for (const std::vector<Mix>& mixes : {corner_mixes(), rare_mixes(), block_mixes(), format_mixes()})
    for (const Mix& mix : mixes)
      all.push_back({mix.name, mix.profile, mix.purpose,
                     [mix](const GenerateRequest& request) { return mixed_stream(mix, request); }});
  return all;
}

}  // namespace bitexact::hevc
