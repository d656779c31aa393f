#include "conformance/generate/h264/generator.h"
#include "conformance/generate/h264/script.h"

namespace bitexact::h264 {
namespace {

// No decoder that we know takes separate colour planes, so these streams have all other tools at once.
Directed separate_planes(const char* name, bool interlaced, const char* purpose) {
  return {
      name, "high-444", purpose, [name, interlaced](const GenerateRequest& request) {
        Workshop w(request);
        if (w.profile.chroma_format_idc < 3)
          usage_error("the directed stream {} needs a 4:4:4 profile", name);
        for (const char* tool : {"separate-colour-planes", "pcm", "both-entropy-coders", "marking",
                                 "b-slices", "explicit-weights", "implicit-weights", "temporal-direct",
                                 "scaling-lists", "constrained-intra", "lossless", "mbaff", "fields"})
          w.tools.try_emplace(tool, true);
        w.tools.insert({{"interlace", interlaced}, {"lesser-chroma", false}, {"no-output", false}});
        GeneratedStream stream = random_stream(w);
        for (const char* feature : {"cabac", "cavlc", "implicit-weights", "explicit-weights", "long-term"})
          if (w.profile.has(tool::kInter) && !w.noted(feature))
            throw Unmet(fmt::format("there is no {}", feature));
        return stream;
      }};
}

}  // namespace

std::vector<Directed> directed_streams() {
  std::vector<Directed> streams = corner_streams();
  for (const std::vector<Directed>& more :
       {table_streams(), sweep_streams(), extreme_streams(), reference_streams(), header_streams()})
    streams.insert(streams.end(), more.begin(), more.end());
  streams.push_back(
      separate_planes("separate-colour-planes", false,
                      "Each colour plane is coded as a monochrome picture of its own (7.4.2.1.1)."));
  streams.push_back(separate_planes("separate-colour-fields", true,
                                    "Fields and MBAFF frames have separate colour planes (7.4.2.1.1)."));
  return streams;
}

}  // namespace bitexact::h264
