#include "conformance/generate/variant_stream.h"

#include <algorithm>
#include <bit>
#include <sstream>

#include "codec/h264/syntax/profiles.h"
#include "codec/in_memory.h"
#include "codec/slice_bytes.h"
#include "conformance/generate/random.h"
#include "conformance/system/lists.h"

namespace bitexact {
namespace {

constexpr int kMostTwins = 1000;

// Without their zero words.
std::vector<Bytes> slices_of(const std::string& stream, Codec codec) {
  std::istringstream input(stream);
  ByteStreamReader units(input);
  std::vector<Bytes> slices;
  for (NalUnit nal; units.next(nal);)
    if (const int64_t size = slice_bytes(codec, nal); size > 0)
      slices.emplace_back(nal.bytes.begin(), nal.bytes.begin() + size);
  return slices;
}

// Whether the slices that differ hold a third of the bytes or more.
bool differ_widely(const std::vector<Bytes>& slices, const std::vector<Bytes>& others) {
  size_t all = 0;
  size_t differing = 0;
  for (size_t i = 0; i < slices.size(); ++i) {
    all += slices[i].size();
    if (slices[i] != others.at(i)) differing += slices[i].size();
  }
  return 3 * differing >= all;
}

// Whether `rival` drops one of `variants`, or has another in its place.
bool is_near(Variants rival, const GenerateRequest& request) {
  const int differences = std::popcount<unsigned>(rival.flags() ^ request.variants.flags());
  if (differences == 1) return request.variants.includes(rival);
  return differences == 2 && !(rival | request.variants).objection(request.codec).empty();
}

// Whether a decoder must fail on the stream if it overlooks one of the variants, or takes it for another.
bool shows_variants(const std::string& standard, const std::string& variant, const GenerateRequest& request) {
  const std::vector<Bytes> slices = slices_of(variant, request.codec);
  if (!differ_widely(slices, slices_of(standard, request.codec))) return false;
  return std::ranges::all_of(Variants::all_for(request.codec), [&](Variants rival) {
    return !is_near(rival, request) ||
           differ_widely(slices, slices_of(recoded(standard, rival), request.codec));
  });
}

}  // namespace

void check_variants(const GenerateRequest& request) {
  request.variants.check_for(request.codec);
  if (request.variants.standard() || request.codec != Codec::h264) return;
  for (const h264::Profile& profile : h264::profiles())
    if (profile.name == request.profile && !profile.has(h264::tool::kCabac))
      usage_error("{} needs CABAC, which the profile {} lacks", request.variants.names(), request.profile);
}

GeneratedStream generate_variant_stream(const GenerateRequest& request) {
  GenerateRequest twin = request;
  twin.variants = {};
  Random seeds(request.seed);
  for (int draw = 0; draw < kMostTwins; ++draw, twin.seed = seeds.seed()) {
    GeneratedStream stream = generate(twin);
    if (request.codec == Codec::h264 && !contains<std::string>(stream.features, "cabac")) continue;
    std::string variant = recoded(stream.bytes, request.variants);
    if (!shows_variants(stream.bytes, variant, request)) continue;
    stream.bytes = std::move(variant);
    stream.purpose.insert(stream.purpose.rfind('.'), ", recoded into " + request.variants.names());
    return stream;
  }
  unsupported("none of {} streams makes use of {}", kMostTwins, request.variants.names());
}

}  // namespace bitexact
