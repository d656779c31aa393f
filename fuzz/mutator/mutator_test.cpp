#include <set>

#include "fuzz/mutator/bitexact_mutator.h"
#include "fuzz/mutator/rewriter.h"
#include "fuzz/tiny_stream.h"
#include "testing/catch.h"
#include "testing/streams.h"

namespace bitexact::fuzz {
namespace {

std::string mutant_of(std::string stream, unsigned seed, unsigned parts = BITEXACT_MUTATE_ALL,
                      size_t room = 1 << 14) {
  const size_t size = stream.size();
  stream.resize(std::max(size, room));
  stream.resize(bitexact_mutate(reinterpret_cast<uint8_t*>(stream.data()), size, room, seed, parts));
  return stream;
}

std::string written(const Tape& tape) {
  Random random(1);
  const Rewritten result = rewrite(tape, random, 1 << 24);
  REQUIRE(result.whole);
  return result.stream;
}

// Empty if the stream parses.
std::string parse_error(const std::string& stream) {
  try {
    recoded(stream);
    return {};
  } catch (const Error& error) {
    return error.what();
  }
}

TEST_CASE("A tape that is not edited is written as it was read") {
  const Codec codec = GENERATE(Codec::h264, Codec::hevc);
  for (uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(codec, seed);
    const std::string stream = tiny_stream(codec, seed);
    CHECK(testing::same_bytes(written(read_tape(stream)), stream));
  }
  const std::string variant = recoded(tiny_stream(Codec::hevc, 1), {Variant::same_sign});
  CHECK(testing::same_bytes(written(read_tape(variant)), variant));
}

TEST_CASE("The slices of a tape follow a change of the picture's size") {
  const auto [codec, name, value] = GENERATE(table<Codec, std::string_view, int>(
      {{Codec::h264, "pic_width_in_mbs_minus1", 6}, {Codec::hevc, "pic_width_in_luma_samples", 192}}));
  for (uint64_t seed = 0; seed < 10; ++seed) {
    CAPTURE(name, seed);
    Tape tape = read_tape(tiny_stream(codec, seed));
    for (Section& section : tape.sections)
      for (Element& element : section.header)
        if (element.name == name) element.value = value;
    const std::string stream = written(tape);
    CHECK(parse_error(stream).empty());
    CHECK(std::ranges::any_of(read_tape(stream).sections, [key = name, wanted = value](auto& section) {
      return section.value_of(key) == wanted;
    }));
  }
}

TEST_CASE("Many mutants parse to their end, and others overstep a range") {
  const Codec codec = GENERATE(Codec::h264, Codec::hevc);
  const unsigned parts = GENERATE(as<unsigned>(), BITEXACT_MUTATE_HEADERS, BITEXACT_MUTATE_SLICE_DATA);
  CAPTURE(codec, parts);
  constexpr int kMutants = 150;
  std::vector<std::string> streams(5);
  for (size_t i = 0; i < streams.size(); ++i) streams[i] = tiny_stream(codec, i);
  const auto mutant = [&](unsigned seed) { return mutant_of(streams[seed % streams.size()], seed, parts); };
  std::set<std::string> distinct;
  int parsed = 0;
  for (int seed = 0; seed < kMutants; ++seed)
    parsed += parse_error(*distinct.insert(mutant(seed)).first).empty();
  CHECK(distinct.size() > kMutants * 3 / 4);
  CHECK(parsed > kMutants / 4);

  // The bins of most elements of HEVC slice data cannot spell a value outside the range.
  bool outside = false;
  for (unsigned seed = 0; seed < 5000 && !outside; ++seed)
    outside = parse_error(mutant(seed)).find(", outside ") != std::string::npos;
  CHECK(outside);
}

TEST_CASE("Changes to slice data leave the parameter sets alone") {
  const Codec codec = GENERATE(Codec::h264, Codec::hevc);
  const auto parameter_sets = [&](const std::string& stream) {
    std::vector<NalUnit> units;
    for (const Section& section : read_tape(stream).sections)
      if (is_parameter_set(codec, section.nal)) units.push_back(section.nal);
    return units;
  };
  const std::string stream = tiny_stream(codec, 3);
  for (unsigned seed = 0; seed < 30; ++seed)
    CHECK(parameter_sets(mutant_of(stream, seed, BITEXACT_MUTATE_SLICE_DATA)) == parameter_sets(stream));
}

TEST_CASE("The mutator repeats itself, and refuses what it cannot do") {
  const std::string hevc = tiny_stream(Codec::hevc, 1);
  CHECK(testing::same_bytes(mutant_of(hevc, 7), mutant_of(hevc, 7)));
  CHECK(mutant_of("", 1).empty());
  CHECK(mutant_of("no start code", 1).empty());
  CHECK(mutant_of(hevc, 1, 0).empty());
  CHECK(mutant_of(hevc, 1, BITEXACT_MUTATE_HEADERS, 10).empty());

  const auto mix_size = [](const std::string& a, const std::string& b) {
    std::vector<uint8_t> out(1 << 14);
    return bitexact_cross_over(reinterpret_cast<const uint8_t*>(a.data()), a.size(),
                               reinterpret_cast<const uint8_t*>(b.data()), b.size(), out.data(), out.size(),
                               1);
  };
  CHECK(mix_size(hevc, tiny_stream(Codec::hevc, 2)) > 0);
  CHECK(mix_size(hevc, tiny_stream(Codec::h264, 2)) == 0);
}

}  // namespace
}  // namespace bitexact::fuzz
