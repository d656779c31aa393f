#include "conformance/campaign/campaign.h"

#include "conformance/campaign/groups.h"
#include "conformance/generate/tags.h"
#include "testing/catch.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

using testing::Sandbox;
using Seeds = std::vector<int64_t>;

constexpr const char* kSaoFault = " --command 'faulty_decoder sao {input} {output}'";
// Quick streams. The fault shows in some of the first six.
constexpr const char* kCampaign = "bitexact campaign --codec hevc --profile main-still-picture";

std::string campaign(const std::string& arguments, const std::string& decoder = kSaoFault) {
  return fmt::format("{} {} {}", kCampaign, arguments, decoder);
}

SeedRecord failure(const char* symptom, std::vector<std::string> tools) {
  return {Verdict::mismatch, "", symptom, std::move(tools)};
}

TEST_CASE("Failures are grouped by the least tools that are enough for them") {
  const Groups groups =
      groups_of({{1, failure("wrong samples", {"b-slices", "inter", "weighted-prediction"})},
                 {2, failure("wrong samples", {"inter", "qp", "weighted-prediction"})},
                 {3, failure("wrong samples", {"luma-residual"})},
                 {4, failure("wrong samples", {"luma-residual", "sao"})},
                 {5, failure("pictures-missing", {"inter", "weighted-prediction"})},
                 {6, {Verdict::unsupported, "12 bits"}},
                 {7, {Verdict::unsupported, "12 bits"}},
                 {8, {Verdict::pass}}});
  REQUIRE(groups.faults.size() == 4);
  CHECK(groups.faults[0].seeds == Seeds{2, 1});
  CHECK(groups.faults[0].cause() == "wrong samples, with inter, weighted-prediction");
  CHECK(groups.faults[1].seeds == Seeds{3});
  CHECK(groups.faults[2].seeds == Seeds{4});
  CHECK(groups.faults[3].seeds == Seeds{5});
  REQUIRE(groups.unsupported.size() == 1);
  CHECK(groups.unsupported[0].seeds == Seeds{6, 7});
}

TEST_CASE("A range of seeds is two numbers in order") {
  CHECK(SeedRange::parse("7..7") == SeedRange{7, 7});
  CHECK(SeedRange::parse("7..").is_open());
  for (const char* text :
       {"7", "..7", "8..7", "-1..7", "1...7", "1..x", "0..9007199254740992", "1..99999999999999999999"})
    CHECK_THROWS_AS(SeedRange::parse(text), Error);
}

TEST_CASE("A campaign reduces and groups a planted fault, and verify checks its findings again") {
  const Sandbox sandbox;
  const testing::Ran ran = sandbox.run(campaign("--seeds 1..6 -o 'my findings'"));
  CHECK(ran.code == 1);
  // An edge offset does nothing to a flat picture, so a residual may stay beside it.
  CHECK_THAT(ran.out, Contains("wrong samples, with sao\n") || Contains("with luma-residual, sao\n"));
  CHECK_THAT(ran.out, Contains("6 seeds") && Contains("1 likely cause"));
  const std::vector<SuiteEntry> entries = read_suite(sandbox / "my findings" / kSuiteFile);
  REQUIRE(entries.size() > 1);
  CHECK(entries.size() < 6);
  for (const SuiteEntry& entry : entries) CHECK(file_size(sandbox / "my findings" / entry.file) < 2000);

  const size_t command = ran.out.find("bitexact verify");
  CHECK(sandbox.run(ran.out.substr(command, ran.out.find('\n', command) - command))
            .out.starts_with("mismatch"));
  CHECK_THAT(sandbox.run(std::string("bitexact verify 'my findings'") + kSaoFault).out,
             Contains(fmt::format("0 pass, {} mismatch", entries.size())));
  sandbox.succeed("bitexact verify 'my findings' --command 'faulty_decoder none {input} {output}'");
  sandbox.run("mkdir again && cd again && " + entries[0].command);
  CHECK(md5_of_file(sandbox / "again" / entries[0].file) == entries[0].stream_md5);
}

TEST_CASE("A campaign generates what generate does for the same options, and keeps to them") {
  const Sandbox sandbox;
  const std::string wishes = "--size 16x16..400x400 --pictures 1 --forbid slice_sao_chroma_flag=1";
  const std::string decoder = "--command 'fake_decoder die {input} {output}'";
  CHECK(sandbox.run(campaign("--seeds 3..3 -o c " + wishes, decoder)).code == 1);
  sandbox.succeed("bitexact generate --codec hevc --profile main-still-picture --seed 3 -o g " + wishes);
  sandbox.succeed("cmp g/*.265 c/finding_0003.265");
  const std::string command = read_suite(sandbox / "c" / kSuiteFile).at(0).command;
  CHECK_THAT(command, Contains("--forbid slice_sao_chroma_flag=1"));
  sandbox.run("mkdir again && cd again && " + command);
  sandbox.succeed("diff -r c again");
  sandbox.refuse(campaign("--seeds 3..4 -o c", decoder), 2, "its generator_options");
  sandbox.refuse(campaign("--seeds 3..4 -o d --pin no_such_flag=1", decoder), 2, "no_such_flag");
  CHECK_FALSE(exists(sandbox / "d"));
}

TEST_CASE("Forbidding the tool of a known fault lets a campaign pass") {
  Sandbox().succeed(campaign("--seeds 1..6 -o c --forbid sample_adaptive_offset_enabled_flag=1"));
}

TEST_CASE("Another output is no failure where the standard leaves it open, but a crash is") {
  GeneratedStream stream;
  CHECK(is_judged(stream, Verdict::mismatch));
  stream.tags = {tag::kSmall, tag::kOpenOutput};
  CHECK_FALSE(is_judged(stream, Verdict::mismatch));
  CHECK_FALSE(is_judged(stream, Verdict::error));
  CHECK(is_judged(stream, Verdict::pass));
  CHECK(is_judged(stream, Verdict::crash));
}

TEST_CASE("A campaign does not go on with a description that was edited") {
  const Sandbox sandbox;
  write_file(sandbox / "mine.toml", "version = 1\ncommand = 'faulty_decoder none {input} {output}'\n");
  sandbox.succeed(campaign("--seeds 1..1 -o c", "--decoder mine.toml"));
  sandbox.succeed(campaign("--seeds 1..2 -o c", "--decoder mine.toml"));
  sandbox.succeed("sed -i s/none/sao/ mine.toml");
  sandbox.refuse(campaign("--seeds 1..3 -o c", "--decoder mine.toml"), 2, "its decoder_description");
}

TEST_CASE("A campaign records a crash, and does not run the decoder on it again") {
  const Sandbox sandbox;
  write_file(sandbox / "counted", "echo >>calls\nexec fake_decoder die \"$@\"\n");
  CHECK_THAT(sandbox.run(campaign("--seeds 1..2 -o c", "--command 'sh counted {input} {output}'")).out,
             Contains("crash        2 seeds: signal 6"));
  CHECK(read_file(sandbox / "calls") == "\n\n");
}

TEST_CASE("A campaign that is killed goes on where it was") {
  const Sandbox sandbox;
  // Notes each stream, and kills the campaign at the third.
  write_file(sandbox / "killer",
             "md5sum <\"$1\" >>calls\n[ $(sort -u calls | wc -l) = 3 ] && [ $SIGNAL ] && kill -$SIGNAL $(cat "
             "pid) && sleep 5\n"
             "exec faulty_decoder sao \"$@\"\n");
  const std::string signal = GENERATE("KILL", "TERM");
  const std::string call = campaign("--seeds 1..6 --tries 0 -j 1", "--command 'sh killer {input} {output}'");
  write_file(sandbox / "start", "echo $$ >pid\nexec " + call + " -o resumed\n");
  CHECK(sandbox.run(fmt::format("SIGNAL={} sh start; exit $?", signal)).code > 128);
  CHECK(read_campaign(sandbox / "resumed").records.size() == 2);
  sandbox.succeed(R"(printf '{"seed":3,"verd' >>resumed/seeds.jsonl; touch resumed/.bitexact-1-1.part)");

  CHECK_THAT(sandbox.ending_with(1, call + " -o resumed"),
             Contains("4 seeds ran now, and the folder held 2"));
  CHECK(sandbox.run(call + " -o whole").code == 1);
  sandbox.succeed("diff -r resumed whole");
}

TEST_CASE("The merged shards of a campaign equal an unsharded one") {
  const Sandbox sandbox;
  const auto run = [&](const std::string& more) {
    return sandbox.run(campaign("--seeds 1..5 --tries 10 " + more));
  };
  const testing::Ran whole = run("-j 2 -o c");
  sandbox.succeed("mv c whole");
  for (const int shard : {1, 2, 3}) run(fmt::format("--shard {0}/3 -o s{0}", shard));
  CHECK(read_campaign(sandbox / "s2").records.size() == 2);

  sandbox.refuse("bitexact merge s1 s3 -o c", 2, "missing: 2/3");
  sandbox.refuse("bitexact merge s1 s2 s3 s2 -o c", 2, "2/3 is doubled");
  sandbox.refuse("bitexact merge s1 s2 s3", 2, "-o FOLDER");
  sandbox.refuse("bitexact merge s1 s2 s3 -o c --report r.xml", 2, "no report");
  sandbox.refuse("bitexact merge s1 s2 s3 -o s1", 2, "other settings");
  sandbox.succeed("cp -r s2 cut && sed -i 2d cut/seeds.jsonl");
  sandbox.refuse("bitexact merge s1 cut s3 -o c", 2, "lacks seed 4");
  sandbox.succeed(campaign("--seeds 1..5 --tries 10 --shard 2/3 -o other", "--decoder bitexact"));
  sandbox.refuse("bitexact merge s1 other s3 -o c", 2, "not of one campaign");
  CHECK_FALSE(exists(sandbox / "c"));

  const testing::Ran merged = sandbox.run("bitexact merge s3 s1 s2 -o c");
  CHECK(merged.code == 1);
  CHECK(merged.out == whole.out);
  sandbox.succeed("diff -r c whole");
}

TEST_CASE("A campaign for a time takes fresh seeds at each call") {
  const Sandbox sandbox;
  const std::string call = campaign("--time 0.001 -j 1 -o c", "--decoder bitexact");
  sandbox.succeed(call);
  const size_t before = read_campaign(sandbox / "c").records.size();
  sandbox.succeed(call);
  const SeedRecords records = read_campaign(sandbox / "c").records;
  CHECK(records.size() > before);
  CHECK(records.begin()->first == 1000);
  CHECK(records.rbegin()->first == 999 + std::ssize(records));
}

TEST_CASE("A campaign keeps what a decoder does not support apart from its faults") {
  if (!testing::installed("ffmpeg")) return;
  const testing::Ran ran = Sandbox().run(
      "bitexact campaign --codec hevc --profile main-444-16-still-picture --seeds 1..1 --decoder ffmpeg -o "
      "c");
  CHECK(ran.code == 2);
  CHECK_THAT(ran.out, Contains("unsupported  1 seed") && Contains("0 likely causes"));
  CHECK_THAT(ran.err, Contains("nothing was checked"));
}

TEST_CASE("A campaign refuses a folder that is not its own, and leaves it as it was") {
  const Sandbox sandbox;
  const std::string own = "--decoder bitexact";
  sandbox.succeed(campaign("--seeds 1..2 -o c", own) + " && cp -r c copy");
  sandbox.refuse(campaign("--seeds 1..2 -o c"), 2, "other settings");
  sandbox.refuse(campaign("--seeds 1..2 -o c --tries 5", own), 2, "its tries is 2000, not 5");
  sandbox.refuse(campaign("--seeds 1..2 -o c --shard 1/2", own), 2, "its shard");
  sandbox.refuse("bitexact campaign --codec h264 --seeds 1..2 -o c " + own, 2, "its codec");
  sandbox.refuse("flock c " + campaign("--seeds 1..2 -o c", own), 2, "another program");
  sandbox.refuse(campaign("--seeds 1..2 -o .", own), 2, "not empty");
  sandbox.refuse(campaign("-o c", own), 2, "--seeds or --time");
  sandbox.succeed("diff -r c copy");
  sandbox.succeed(
      R"(sed -i '1s/pass/fine/' c/seeds.jsonl && sed -i 's/"version": 1/"version": 2/' copy/campaign.json)");
  sandbox.refuse(campaign("--seeds 1..2 -o c", own), 2, "seeds.jsonl, line 1");
  sandbox.refuse(campaign("--seeds 1..2 -o copy", own), 2, "version 2");
}

}  // namespace
}  // namespace bitexact
