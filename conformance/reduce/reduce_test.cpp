#include "conformance/reduce/reduce.h"

#include <sstream>

#include "conformance/generate/generate.h"
#include "conformance/suite/headers.h"
#include "conformance/system/lists.h"
#include "testing/catch.h"
#include "testing/sandbox.h"
#include "testing/streams.h"

namespace bitexact {
namespace {

using testing::Sandbox;

ValidStream generated(Codec codec, uint64_t seed, const std::string& profile = "", Variants variants = {}) {
  return ValidStream(generate({codec, seed, profile, variants}).bytes);
}

// How often an element occurs with a value other than 0.
int occurrences(const std::string& stream, std::string_view element) {
  struct Counter final : Observer {
    void element(const Name& name, int64_t value, const Range& /*range*/, size_t /*end*/) override {
      count += name.text == wanted && value != 0;
    }
    std::string_view wanted;
    int count = 0;
  } counter;
  counter.wanted = element;
  std::istringstream input(stream);
  trace(input, {}, counter);
  return counter.count;
}

std::string planted(const std::string& fault) {
  return fmt::format("--command 'faulty_decoder {} {{input}} {{output}}'", fault);
}

// Writes the first stream that shows the fault to "big".
void find_failure(const Sandbox& sandbox, const char* codec, const std::string& fault) {
  for (uint64_t seed = 0; seed < 50; ++seed) {
    write_file(sandbox / "big", generate({codec_named(codec).value(), seed, "main"}).bytes);
    if (sandbox.run("bitexact verify big " + planted(fault)).code == 1) return;
  }
  FAIL("no seed shows the fault");
}

TEST_CASE("An edit that takes nothing keeps the pictures") {
  const Codec codec = GENERATE(Codec::h264, Codec::hevc);
  for (uint64_t seed = 0; seed < 12; ++seed) {
    CAPTURE(codec_name(codec), seed);
    const ValidStream stream = generated(codec, seed);
    Edit nothing;
    CHECK(testing::decoded_md5(edited(stream, nothing), testing::strict_options()) ==
          stream.facts.output_md5);
  }
}

TEST_CASE("Dropping a tool takes it out of the stream") {
  struct Case {
    Codec codec;
    const char* profile;
    const char* tool;
    const char* element;
  };
  const Case c = GENERATE(Case{Codec::h264, "high", "cabac", "entropy_coding_mode_flag"},
                          Case{Codec::h264, "high", "interlace", "field_pic_flag"},
                          Case{Codec::h264, "high", "mbaff", "mb_field_decoding_flag"},
                          Case{Codec::h264, "high", "transform-8x8", "transform_size_8x8_flag"},
                          Case{Codec::h264, "baseline", "slice-groups", "num_slice_groups_minus1"},
                          Case{Codec::h264, "high-422", "bit-depth", "bit_depth_luma_minus8"},
                          Case{Codec::hevc, "main", "wavefronts", "entropy_coding_sync_enabled_flag"},
                          Case{Codec::hevc, "main", "transform-skip", "transform_skip_flag"},
                          Case{Codec::hevc, "main", "sao", "sao_type_idx_luma"},
                          Case{Codec::hevc, "main-444", "cross-component", "log2_res_scale_abs_plus1"});
  CAPTURE(c.tool);
  uint64_t seed = 0;
  while (occurrences(generate({c.codec, seed, c.profile}).bytes, c.element) == 0) ++seed;
  Edit edit(Part::tools, 0, 1, {c.tool});
  const ValidStream without(edited(generated(c.codec, seed, c.profile), edit), testing::strict_options());
  CHECK(occurrences(without.bytes, c.element) == 0);
}

TEST_CASE("Every candidate is strictly valid and new, and has a hash of each picture") {
  const Codec codec = GENERATE(Codec::h264, Codec::hevc);
  const char* element = codec == Codec::h264 ? "mvd_l0" : "abs_mvd_greater0_flag";
  std::set<std::string> seen;
  const Reduction reduction = reduce(generated(codec, 1, "main"), [&](const ValidStream& candidate) {
    CHECK(testing::decoded_md5(candidate.bytes, testing::strict_options()) == candidate.facts.output_md5);
    CHECK(seen.insert(candidate.bytes).second);
    CHECK(occurrences(candidate.bytes, "payload_type_byte") >= candidate.facts.pictures);
    return occurrences(candidate.bytes, element) > 0;
  });
  CHECK(reduction.finished);
  CHECK(reduction.tries == std::ssize(seen));
  CHECK(reduction.stream.facts.pictures == 2);
  CHECK(occurrences(reduction.stream.bytes, element) <= 2);
  CHECK(contains<std::string>(reduction.tools, "motion"));
  CHECK_FALSE(contains<std::string>(reduction.tools, "deblocking"));
}

TEST_CASE("What surrounds the slices goes, unless the failure needs it") {
  struct Case {
    Codec codec;
    const char* feature;
    const char* tool;  // which is named if the failure needs it
  };
  const Case c = GENERATE(Case{Codec::hevc, "higher-layers", "other-layers"}, Case{Codec::hevc, "hrd", "hrd"},
                          Case{Codec::hevc, "zero-bytes", "zero-bytes"},
                          Case{Codec::h264, "higher-layers", "other-layers"});
  CAPTURE(codec_name(c.codec), c.feature);
  const auto uses_tool = [&](const ValidStream& stream) {
    Edit nothing(Part::tools);
    Edit without(Part::tools, 0, 1, {c.tool});
    return edited(stream, nothing) != edited(stream, without);
  };
  GenerateRequest request{c.codec, 0, "main"};
  request.width = request.height = {64, 64};
  request.pictures = {2, 2};
  while (!contains<std::string>(generate(request).features, c.feature) ||
         !uses_tool(ValidStream(generate(request).bytes)))
    REQUIRE(++request.seed < 1000);
  const ValidStream stream(generate(request).bytes);

  const Reduction bare = reduce(stream, [](const ValidStream&) { return true; });
  CHECK(bare.tools.empty());
  CHECK(occurrences(bare.stream.bytes, "nal_unit_type") == (c.codec == Codec::h264 ? 4 : 5));
  const Reduction needy = reduce(stream, uses_tool);
  CHECK(contains<std::string>(needy.tools, c.tool));
  CHECK(needy.stream.facts.pictures == 1);
}

TEST_CASE("A reduction stops when its tries run out") {
  int asked = 0;
  const ValidStream stream = generated(Codec::hevc, 1, "main");
  const Reduction reduction = reduce(
      stream, [&](const ValidStream&) { return ++asked < 0; }, 3);
  CHECK(asked == 3);
  CHECK_FALSE(reduction.finished);
  CHECK(testing::same_bytes(reduction.stream.bytes, stream.bytes));
}

TEST_CASE("A reduced stream keeps its variant") {
  const auto [codec, variant] = GENERATE(
      table<Codec, Variant>({{Codec::h264, Variant::sign_predict}, {Codec::hevc, Variant::sig_position}}));
  const Reduction reduction =
      reduce(generated(codec, 1, "main", {variant}), [](const ValidStream& candidate) {
        return occurrences(candidate.bytes, "coded_block_flag") + occurrences(candidate.bytes, "cbf_luma") >
               0;
      });
  const TemporaryFolder folder;
  write_file(folder.path() / "small", reduction.stream.bytes);
  CHECK(variants_of_file(folder.path() / "small") == Variants{variant});
  CHECK(reduction.stream.bytes.size() < 500);
}

TEST_CASE("reduce takes a planted fault to under 2 KB, and names its tool", "[repeats]") {
  struct Case {
    const char* codec;
    const char* fault;
    const char* verdict;
    const char* tool;
  };
  const Case c =
      GENERATE(Case{"h264", "deblocking", "mismatch", "deblocking"},
               Case{"h264", "explicit-weights", "mismatch", "weighted-prediction"},
               Case{"h264", "mbaff", "mismatch", "mbaff"}, Case{"h264", "refuses-pcm", "error", "pcm"},
               Case{"hevc", "transform-skip", "mismatch", "transform-skip"},
               Case{"hevc", "amp", "mismatch", "amp"}, Case{"hevc", "dies-of-pcm", "crash", "pcm"});
  CAPTURE(c.codec, c.fault);
  const Sandbox sandbox;
  find_failure(sandbox, c.codec, c.fault);
  const std::string out = sandbox.succeed("bitexact reduce big -o \"it's small\" " + planted(c.fault));
  const std::string small = read_file(sandbox / "it's small");
  CHECK(small.size() < 2000);
  CHECK(out.starts_with(c.verdict));
  CHECK_THAT(out, Contains(testing::decoded_md5(small, testing::strict_options())));
  const size_t tools = out.find("\ntools");
  CHECK_THAT(out.substr(tools, out.find("\nexpected") - tools), Contains(c.tool));
  const testing::Ran again = sandbox.run(out.substr(out.find("bitexact verify")));
  CHECK(again.code == 1);
  CHECK(again.out.starts_with(c.verdict));
  CHECK(sandbox.temporary_folder_is_empty());
}

TEST_CASE("reduce does not trade a failure for another") {
  const Sandbox sandbox;
  // It refuses small files, as hardware refuses small pictures.
  write_file(sandbox / "picky",
             "[ $(wc -c <\"$1\") -ge 1000 ] || exit 5\nexec faulty_decoder refuses-pcm \"$@\"\n");
  find_failure(sandbox, "h264", "refuses-pcm");
  CHECK_THAT(sandbox.succeed("bitexact reduce big -o small --tries 20 --command 'sh picky {input} {output}'"),
             Contains("exit code 1: no PCM"));
  CHECK(file_size(sandbox / "small") >= 1000);
}

TEST_CASE("reduce takes the streams of other encoders, and FFmpeg agrees on the result") {
  if (!testing::installed("ffmpeg")) return;
  const std::string encoder = GENERATE("libx264 -f h264", "libx265 -f hevc");
  const Sandbox sandbox;
  sandbox.succeed("ffmpeg -v error -f lavfi -i testsrc2=size=200x120 -frames:v 6 -c:v " + encoder + " big");
  sandbox.succeed("bitexact reduce - -o small <big " + planted("deblocking"));
  CHECK(file_size(sandbox / "small") < 2000);
  sandbox.succeed("bitexact verify small --decoder ffmpeg");
}

TEST_CASE("reduce refuses what it cannot work on, and writes nothing") {
  const Sandbox sandbox;
  sandbox.succeed("bitexact generate --codec hevc --seed 1 -o . && head -c 900 seed_0001.265 >cut.265");
  const std::string call = "bitexact reduce seed_0001.265 -o ";
  sandbox.refuse(call + "out " + planted("none"), 2, "there is no failure to reduce: the verdict is pass");
  sandbox.refuse(call + "out", 2, "name one decoder");
  sandbox.refuse(call + "out --decoder bitexact " + planted("deblocking"), 2, "name one decoder");
  sandbox.refuse(call + "seed_0001.265 " + planted("deblocking"), 2, "would overwrite the input");
  sandbox.refuse(call + "absent/out " + planted("deblocking"), 2, "cannot write");
  sandbox.refuse("bitexact reduce cut.265 -o out --command 'touch ran {input} {output}'", 1, "cut.265: NAL");
  CHECK(sandbox.files() == std::vector<std::string>{"cut.265", "seed_0001.265", "suite.json"});
}

}  // namespace
}  // namespace bitexact
