#include "conformance/generate/h264/generator.h"
#include "conformance/generate/h264/script.h"

namespace bitexact::h264 {
namespace {

// A random mix around one tool, without those that would keep a decoder from confirming it.
Directed around(const char* tool, const char* profile, const char* purpose) {
  return {
      tool, profile, purpose, [tool](const GenerateRequest& request) {
        Workshop w(request);
        w.tools.insert({{tool, true}, {"lesser-chroma", false}, {"interlace", false}, {"no-output", false}});
        GeneratedStream stream = random_stream(w);
        if (!w.features.contains(tool)) throw Unmet(fmt::format("the profile has no {}", tool));
        return stream;
      }};
}

}  // namespace

std::vector<Directed> directed_streams() {
  std::vector<Directed> streams = corner_streams();
  for (const std::vector<Directed>& more : {table_streams(), extreme_streams()})
    streams.insert(streams.end(), more.begin(), more.end());
  streams.push_back(around("separate-colour-planes", "high-444",
                           "Each colour plane is coded as a monochrome picture of its own (7.4.2.1.1)."));
  return streams;
}

}  // namespace bitexact::h264
