// What a gate notices, and what it lets through.
#include <fmt/format.h>

#include "testing/scripted_decoder.h"

namespace bitexact {
namespace {

using testing::ScriptedBox;

constexpr const char* kGate = "s --baseline b";
constexpr const char* kRecord = "s --baseline b --update-baseline";

TEST_CASE_METHOD(ScriptedBox,
                 "a known failure that changes its symptom or its first wrong picture fails the gate") {
  const std::vector<std::string> failures{
      "right none 2 0 1 1",
      "right none 1 0 1 1",
      "right nothing",
      "right drop",
      "right cut 0 0 1 1",
      "right repeat",
      "exit 1",
      "exit 2",
      "kill -ABRT $$",
      "kill -TERM $$",
      "{ echo '==1==ERROR: AddressSanitizer: heap-use-after-free on 0x'$$; kill -ABRT $$; }",
      "{ echo '==1==ERROR: AddressSanitizer: stack-overflow on 0x'$$; kill -ABRT $$; }"};
  for (size_t i = 0; i < failures.size(); ++i) {
    CAPTURE(failures[i]);
    decoder("! is 2 || " + failures[i]);
    if (i > 0) CHECK_THAT(verify(1, kGate), Contains("changed   s/main_0002"));
    verify(0, kRecord);
    CHECK_THAT(verify(0, kGate), Contains("[known]"));
  }
}

TEST_CASE_METHOD(ScriptedBox, "an unsteady entry allows a pass and any failure, and stays") {
  decoder("! is 2 || [ $(calls) != 1 ] || exit 1");
  verify(0, kRecord + std::string(" --retries 1"));
  for (const char* lines : {"", "! is 2 || right drop"}) {
    decoder(lines);
    verify(0, kGate);
    verify(0, kRecord);
    CHECK_THAT(text("b"), Contains(R"("unsteady": true)"));
  }
}

TEST_CASE_METHOD(ScriptedBox,
                 "a pass that becomes unsupported or left out is a change, but not in version 1") {
  succeed(
      "bitexact generate --codec hevc --profile main --size 96x96 --pictures 1 --seed 4 -o s && "
      "bitexact generate --codec hevc --profile main --size 64x64 --variant same-sign --seed 5 -o s");
  const std::string call = "bitexact verify s --decoder d.toml --baseline b ";
  const std::string command = "command = './d {input} {output}'\n";
  describe(command + "variants = 'all'");
  succeed(call + "--update-baseline");
  const auto [keys, words] = GENERATE(table<const char*, const char*>(
      {{"variants = 'all'\nmax_size = [64, 64]", "pass in the baseline, unsupported now"},
       {"", "pass in the baseline, left out now"}}));
  describe(command + keys);
  CHECK_THAT(ending_with(1, call + "--report r.xml"), Contains(words));
  CHECK_THAT(text("r.xml"), Contains(R"(failures="1")"));
  run(call + "--shard 1/2 --report 1.json; " + call + "--shard 2/2 --report 2.json");
  CHECK_THAT(ending_with(1, "bitexact merge 1.json 2.json"), Contains(words));
  succeed(call + "--only '*0001'");
  succeed(call + "--update-baseline && " + call);
  write_file(*this / "b", R"({"format": "bitexact-baseline", "version": 1, "known_failures": []})");
  succeed(call);
}

TEST_CASE_METHOD(ScriptedBox, "the failures of a later edition are shown, and count once they are taken in") {
  verify(0, kRecord);
  succeed("bitexact generate --codec hevc --profile main --size 64x64 --seed 4 --count 2 --edition 2 -o s");
  decoder("! is 4 || exit 1");
  CHECK_THAT(verify(0, kGate), Contains("[later edition]") && Contains("1 failure on vectors later") &&
                                   Contains("--update-baseline"));
  CHECK_THAT(verify(0, "s --edition 1"), Contains("command: 3 pass\n"));
  verify(1);
  verify(0, kGate + std::string(" --report r.json"));
  CHECK_THAT(succeed("bitexact merge r.json"), Contains("1 failure on vectors later"));

  // A part of the run takes in only its own vectors.
  verify(0, kRecord + std::string(" --only '*0004'"));
  decoder("! is 4 && ! is 5 || exit 1");
  CHECK_THAT(verify(0, kGate), Contains("[known]") && Contains("[later edition]"));
  verify(0, kRecord);
  CHECK_THAT(text("b"), Contains(R"("edition": 2)"));
  decoder("");
  verify(1, kGate);
  verify(2, "s --edition 3");
}

TEST_CASE_METHOD(ScriptedBox, "a withdrawn vector leaves the run, and its entry is no change") {
  decoder("! is 2 || exit 1");
  verify(0, kRecord);
  succeed(R"(sed -i 's/"file": ".*_0002.265",/& "withdrawn": "it breaks C.4",/' s/suite.json)");
  decoder("");
  CHECK_THAT(verify(0, kGate), Contains("2 pass") && Contains("1 vector tagged withdrawn"));
  CHECK_THAT(verify(0, kGate + std::string(" --with withdrawn")), Contains("3 pass"));
}

TEST_CASE_METHOD(ScriptedBox, "a new campaign takes the newest edition, and an old folder keeps its own") {
  campaign(0, "--seeds 1..1 -o new");
  CHECK_THAT(text("new/campaign.json"), Contains(R"("edition": 2)"));
  campaign(0, "--seeds 1..1 --edition 1 -o old");
  campaign(0, "--seeds 1..2 -o old");
  CHECK_THAT(text("old/campaign.json"), Contains(R"("edition": 1)"));
  CHECK_THAT(campaign(2, "--seeds 1..3 --edition 2 -o old"), Contains("edition is 1, not 2"));
}

TEST_CASE_METHOD(ScriptedBox,
                 "a campaign of the first release goes on, though its shipped description has changed") {
  script("bin/h264dec", "exec fake_decoder none \"$@\"");
  const std::string call =
      "PATH=$PWD/bin:$PATH bitexact campaign --decoder openh264 --codec h264 --profile baseline -o c ";
  succeed(call + "--seeds 1..1 --edition 1");
  succeed(
      R"(sed -i 's/"decoder_description": "/&0123/; /"edition"/d; s/"program_md5": "[^"]*/"other": "/' c/campaign.json)");
  CHECK_THAT(succeed(call + "--seeds 1..2"), Contains("2 seeds: 2 pass"));
}

TEST_CASE_METHOD(ScriptedBox, "each decoder of a run must have been checked") {
  describe("command = 'false'\ncodecs = 'h264'");
  CHECK_THAT(verify(2, "s --decoder d.toml"), Contains("d is not verified"));
}

TEST_CASE_METHOD(ScriptedBox, "two updates of a baseline at once lose nothing") {
  // Each waits until the other has read the baseline.
  decoder("touch $ME; while [ ! -f a ] || [ ! -f z ]; do sleep 0.01; done; ! is 2 || exit 1");
  describe("command = './d {input} {output}'");
  succeed(
      "for name in a z; do cp d.toml $name.toml; ME=$name bitexact verify s --decoder $name.toml --baseline "
      "b "
      "--update-baseline & done; wait");
  succeed("ME=a bitexact verify s --decoder a.toml --decoder z.toml --baseline b");
}

TEST_CASE_METHOD(ScriptedBox, "vectors that share a stem have the same names however they are reached") {
  succeed(
      "for codec in h264 hevc; do bitexact generate --codec $codec --seed 1 -o t; done; ln -s t link; "
      "mkdir -p x/in y/in; cp t/*.264 x/in/a.264; cp t/*.264 y/in/a.264");
  for (const char* path : {"t", "./t/", "$PWD/t/suite.json", "link", "s/../t"})
    CHECK_THAT(verify(0, path), StartsWith("pass      t/seed_0001.264\npass      t/seed_0001.265\n"));
  for (const char* paths : {"x/in y/in", "$PWD/x/in/a.264 ./y/in/"})
    CHECK_THAT(verify(0, paths), StartsWith("pass      x/in/a.264\npass      y/in/a.264\n"));

  decoder("case $in in *seed_0001.264) exit 1 ;; esac");
  write_file(*this / "b", R"({"format": "bitexact-baseline", "version": 1,
    "known_failures": [{"decoder": "command", "vector": "./t/seed_0001.264", "verdict": "error"}]})");
  verify(0, "./t --baseline b --update-baseline");
  CHECK_THAT(verify(0, "link --baseline b"), Contains("[known]"));
}

TEST_CASE_METHOD(ScriptedBox, "a version 1 entry allows the truer verdict for its exit code") {
  decoder("! is 2 || { echo \"thread 'main' panicked at a.rs\"; exit 101; }");
  write_file(*this / "b", R"({"format": "bitexact-baseline", "version": 1,
    "known_failures": [{"decoder": "command", "vector": "s/main_0002", "verdict": "error"}]})");
  CHECK_THAT(verify(0, kGate), Contains("crash     s/main_0002  [known]"));
}

TEST_CASE_METHOD(ScriptedBox, "two builds of a command are told apart") {
  const char* command =
      GENERATE("./d {input} {output}", "sh d {input} {output}", R"(sh -c "./d $0 $1" {input} {output})");
  const std::string verify = fmt::format("bitexact verify s --command '{}' ", command);
  const std::string campaign =
      fmt::format("bitexact campaign --command '{}' --codec hevc --profile main --seeds 1..2 ", command);
  succeed(verify + "--shard 1/2 --report 1.json && " + campaign + "--shard 1/2 -o c1");
  CHECK_THAT(succeed(campaign + "--shard 1/2 -o c1"), Contains("no seed ran now"));
  decoder("# another build");
  succeed(verify + "--shard 2/2 --report 2.json && " + campaign + "--shard 2/2 -o c2");
  refuse("bitexact merge 1.json 2.json", 2, "builds");
  refuse("bitexact merge c1 c2 -o c", 2, "program_md5");
  refuse(campaign + "--shard 1/2 -o c1", 2, "program_md5");
}

TEST_CASE_METHOD(ScriptedBox, "what is named and not checked does not pass in silence") {
  CHECK_THAT(verify(2, "s --only '*0001' --only 'mian*'"), Contains("no vector's name matches 'mian*'"));
  succeed("mkdir -p loose/below && cp s/*1.265 loose/a.265 && cp s/*2.265 loose/below/b.265");
  const auto with = [&](const char* file, const std::string& lines, int code) {
    write_file(*this / "loose" / file, lines);
    std::string output = verify(code, "loose");
    remove(*this / "loose" / file);
    return output;
  };
  const std::string other(32, 'a');
  CHECK_THAT(with("md5sums.txt", "", 2), Contains("md5sums.txt: line 1"));
  CHECK_THAT(with("md5sums.txt", other + "  gone.265\n", 2),
             Contains("gone.265: not checked") && Contains("2 pass"));
  CHECK_THAT(with("md5sums.txt", other + "  gone.yuv\n", 2), Contains("gone.yuv: not checked"));
  CHECK_THAT(with("md5sums.txt", other + "  below/gone.yuv\n", 2), Contains("below/gone.yuv: not checked"));
  CHECK_THAT(with("gone.md5", other, 2), Contains("no stream for this checksum"));
  CHECK_THAT(with("md5sums.txt", other + "  ./below/b.yuv\n", 1), Contains("mismatch  below/b.265"));
  with("streams.zip.md5", other, 0);
  with("md5sums.txt", succeed("cd loose && md5sum a.265 below/b.265"), 0);
}

TEST_CASE_METHOD(ScriptedBox, "a named pipe among the vectors is refused, and keeps nobody waiting") {
  const char* pipe = GENERATE("loose/b.265", "loose/b.flv", "loose/a.md5", "loose/md5sums.txt",
                              "loose/suite.json", "s/main_0002.265");
  succeed(fmt::format("mkdir loose && cp s/*1.265 loose/a.265 && rm -f {0} && mkfifo {0}", pipe));
  CHECK_THAT(verify(2, "s loose"), Contains("neither a file nor a folder"));
}

}  // namespace
}  // namespace bitexact
