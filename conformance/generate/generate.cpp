#include "conformance/generate/generate.h"

#include <set>
#include <sstream>

#include "conformance/generate/element_names.h"
#include "conformance/generate/h264/generator.h"
#include "conformance/generate/hevc/generator.h"
#include "conformance/generate/redraw.h"
#include "conformance/generate/variant_stream.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr int kMostDraws = 300;

// The generators steer by the pins; reading the finished stream back makes that a promise.
class PinCheck final : public Observer {
 public:
  explicit PinCheck(const Pins& pins) : pins_(pins) {}

  void run(const std::string& bytes) {
    std::istringstream input(bytes);
    trace(input, {}, *this);
    for (const auto& [name, rule] : pins_.rules())
      if (rule.pinned && !seen_.contains(name)) throw Unmet(name + " is not coded");
  }

  void element(const Name& name, int64_t value, const Range& /*range*/, size_t /*end*/) override {
    if (!pins_.mentions(name.text)) return;
    if (!pins_.allows(name.text, value)) throw Unmet(fmt::format("{} is {}", name.text, value));
    seen_.insert(name.text);
  }

 private:
  const Pins& pins_;
  std::set<std::string_view> seen_;
};

const Directed& find_directed(const GenerateRequest& request) {
  std::vector<std::string> names;
  for (const Directed& directed : directed_streams(request.codec)) {
    if (directed.name == request.directed) return directed;
    names.push_back(directed.name);
  }
  usage_error("{} has no directed stream '{}': there are {}", codec_name(request.codec), request.directed,
              joined(names));
}

GeneratedStream draw(GenerateRequest request) {
  if (request.directed.empty())
    return request.codec == Codec::h264 ? h264::generate(request) : hevc::generate(request);
  const Directed& directed = find_directed(request);
  if (request.profile.empty()) request.profile = directed.profile;
  GeneratedStream stream = directed.make(request);
  stream.purpose = directed.purpose;
  return stream;
}

// A pin may force a value that the profile or the stream so far does not allow.
GeneratedStream draw_pinned(const GenerateRequest& request) {
  GeneratedStream stream = draw(request);
  PinCheck(request.pins).run(stream.bytes);
  std::istringstream input(stream.bytes);
  decode(input, {.strict = true}, [](const OutputPicture&) {});
  return stream;
}

}  // namespace

std::vector<std::string> generator_profiles(Codec codec) {
  return codec == Codec::h264 ? h264::generator_profiles() : hevc::generator_profiles();
}

const std::vector<Directed>& directed_streams(Codec codec) {
  static const std::vector<Directed> of_h264 = h264::directed_streams();
  static const std::vector<Directed> of_hevc = hevc::directed_streams();
  return codec == Codec::h264 ? of_h264 : of_hevc;
}

void check_request(const GenerateRequest& request) {
  const std::vector<std::string> profiles = generator_profiles(request.codec);
  if (!request.profile.empty() && !contains(profiles, request.profile))
    usage_error("{} has no profile '{}': there are {}", codec_name(request.codec), request.profile,
                joined(profiles));
  if (!request.directed.empty()) find_directed(request);
  for (const auto& [name, rule] : request.pins.rules()) {
    if (!std::ranges::binary_search(element_names(request.codec), std::string_view(name)))
      usage_error("{} has no syntax element '{}': `trace` shows their names", codec_name(request.codec),
                  name);
    if (rule.pinned && rule.allowed.empty()) usage_error("{} is left with no value", name);
  }
  check_variants(request);
}

GeneratedStream generate(const GenerateRequest& request) {
  check_request(request);
  if (!request.variants.standard()) return generate_variant_stream(request);
  GenerateRequest next = request;
  Random seeds(request.seed);
  for (int draws = 1;; ++draws, next.seed = seeds.seed()) {
    try {
      return request.pins.rules().empty() ? draw(next) : unmet_if_invalid([&] { return draw_pinned(next); });
    } catch (const Unmet& unmet) {
      if (draws == kMostDraws)
        usage_error("none of {} streams meets the request; in the last, {}", kMostDraws, unmet.what());
    }
  }
}

}  // namespace bitexact
