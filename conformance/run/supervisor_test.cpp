// What counts as evidence against a decoder, and for it.
#include "conformance/suite/vector.h"
#include "testing/scripted_decoder.h"
#include "testing/skip.h"

namespace bitexact {
namespace {

using testing::ScriptedBox;

constexpr const char* kSomeDamaged = "--only 'damaged/hevc_slice_[abc]*'";
constexpr const char* kIfDamaged = "bitexact decode \"$in\" 2> /dev/null || ";

TEST_CASE_METHOD(ScriptedBox, "a damaged vector counts only for a decoder that decodes a valid one") {
  CHECK_THAT(verify(0, kSomeDamaged), StartsWith("pass "));
  decoder(GENERATE("exit 1", "exit 0", "exit 255", "exec cp \"$in\" \"$out\""));
  for (const std::string wrapper : {"", " --wrapper env"})
    CHECK_THAT(verify(2, kSomeDamaged + wrapper), !Contains("pass  ") && Contains("no valid hevc stream"));
}

TEST_CASE_METHOD(ScriptedBox, "a wrapper's time limit is a timeout, and no refusal") {
  decoder(std::string(kIfDamaged) + "exec sleep 60");
  CHECK_THAT(verify(1, "--only damaged/hevc_pps_missing --wrapper 'timeout 2'"), StartsWith("timeout "));
}

TEST_CASE_METHOD(ScriptedBox,
                 "the abort of a language's runtime is a crash, and so is one that a description names") {
  const auto [words, code] =
      GENERATE(table<const char*, int>({{"thread 'main' panicked at src/main.rs:2:5:", 101},
                                        {"thread 'main' (77) panicked at a.rs:2:5:", 101},
                                        {"panic: runtime error: index out of range", 2},
                                        {"Traceback (most recent call last):", 1},
                                        {"Exception in thread \"main\" java.lang.Error", 1},
                                        {"Unhandled exception. System.Exception: x", 82},
                                        {"dec: a.c:7: f: Assertion `n > 0' failed.", 3},
                                        {"FIRMWARE HALT", 0},
                                        {"", 42}}));
  decoder(fmt::format("{}{{ echo {} >&2; echo more >&2; exit {}; }}", kIfDamaged, shell_word(words), code));
  describe("command = './d {input} {output}'\nabort_texts = 'FIRMWARE'\nabort_exit_codes = 42");
  CHECK_THAT(ending_with(1, std::string("bitexact verify --decoder d.toml ") + kSomeDamaged),
             StartsWith("crash ") && !Contains("pass  "));
}

TEST_CASE_METHOD(ScriptedBox, "a board that dies among the damaged vectors does not pass the rest") {
  decoder("[ $(calls) -lt 4 ] || exit 1");
  CHECK_THAT(verify(2, kSomeDamaged), Contains("command: 1 pass;") && Contains("the target was lost"));
}

TEST_CASE_METHOD(ScriptedBox, "a board that cannot be reached gets no verdict") {
  decoder("exit 255");
  CHECK_THAT(verify(2, "s --wrapper env"), Contains("3 not checked") && Contains("cannot be reached"));
  CHECK_THAT(campaign(2, "--seeds 1..3 -o c --wrapper env"), Contains("cannot be reached"));
  CHECK(text("c/seeds.jsonl").empty());
}

TEST_CASE_METHOD(ScriptedBox, "a board that dies stops a campaign, which then goes on without a finding") {
  decoder(fmt::format("[ -f up ] || [ $(calls) -lt 4 ] || {}",
                      GENERATE("exit 255", "exit 0", "right none 0 0 0 0")));
  const std::string call = fmt::format("--seeds 1..8 -o c --jobs {}", GENERATE(1, 2));
  for (int again = 0; again < 2; ++again) CHECK_THAT(campaign(2, call), Contains("the target was lost"));
  succeed("touch up");
  CHECK_THAT(campaign(0, call), Contains("8 seeds: 8 pass") && Contains(" ran now"));
}

TEST_CASE_METHOD(ScriptedBox, "a reset brings the target back, and shows which stream takes it down") {
  decoder("[ $(calls) != 2 ] || touch down\n[ ! -f down ] || exit 255");
  CHECK_THAT(verify(0, "s --reset 'rm down'"), Contains("3 pass") && Contains("is being reset"));
  decoder("! is 2 || touch down\n[ ! -f down ] || exit 255");
  describe("command = './d {input} {output}'\nreset = 'rm down'");
  CHECK_THAT(ending_with(1, "bitexact verify s --decoder d.toml --jobs 2"),
             Contains("crash     s/main_0002  it takes the target down") && Contains("2 pass, 1 crash"));
  CHECK_THAT(verify(2, "s --reset true"), Contains("a reset did not help"));
  CHECK_THAT(verify(1, "s --reset 'rm down'"), Contains("2 pass, 1 crash"));  // it is down from the start
  CHECK_THAT(verify(2, "s --reset absent"), Contains("absent: no such program"));
}

TEST_CASE_METHOD(ScriptedBox, "a failure that comes only sometimes is reported as such") {
  decoder("! is 2 || [ $(calls) != 1 ] || right none 0 0 0 0");
  CHECK_THAT(verify(1, "s --retries 2 --report r.json"), Contains("unsteady: another run gave pass"));
  CHECK_THAT(text("r.json"), Contains(R"("unsteady": true)"));
  decoder("! is 2 || right none 0 0 0 0");
  CHECK_THAT(verify(1, "s --retries 2"), !Contains("unsteady"));
  decoder("[ $(calls) != 1 ] || right none 0 0 0 0");
  succeed("rm calls");
  CHECK_THAT(campaign(1, "--seeds 1..2 --jobs 1 --retries 1 -o c"),
             Contains("1 seed: wrong pictures, only sometimes"));
  CHECK_THAT(
      ending_with(0, "rm calls; bitexact reduce s/*1.265 -o small.265 --command './d {input} {output}'"),
      Contains("is not reduced"));
}

TEST_CASE_METHOD(ScriptedBox, "ssh tells a decoder's death from a lost connection") {
  // A remote shell becomes its only command, and ssh gives 255 if a signal ends that.
  script("bin/ssh", R"(case $2 in *'; exit') exec sh -c "$2" ;; esac; sh -c "$2"; [ $? = 0 ] || exit 255)");
  decoder("! is 2 || kill -ABRT $$");
  CHECK_THAT(verify(1, "s --wrapper 'bin/ssh board {command}'"), Contains("crash     s/main_0002"));
}

TEST_CASE_METHOD(ScriptedBox, "no decoder can change the user's files") {
  const std::string before = succeed("md5sum s/*");
  CHECK_THAT(ending_with(1, "bitexact verify s --command 'sh -c \": > $1\" {output} {input}'"),
             Contains("swapped?"));
  decoder(R"(echo x >> "$in"; rm "$in"; exit 0)");
  verify(1);
  describe(GENERATE("command = 'sh -c \"echo x > /dev/stdin\"'",
                    "command = 'sh -c \"echo x > $0\" {input}'\nisolated = true"));
  ending_with(1, "bitexact verify s --decoder d.toml");
  CHECK(succeed("md5sum s/*") == before);
}

TEST_CASE_METHOD(ScriptedBox, "a decoder's messages are kept within bounds, and the telling ones are shown") {
  decoder(
      "is 1 && { seq 1000; echo sps header invalid; seq 100000; echo nFrames decoded: 0; exit 1; }\n"
      "is 2 && { echo \"concealing a block of $in\"; right none 0 0 0 0; }");
  const std::string said = "it said: concealing a block of in/main_0002.265";
  CHECK_THAT(verify(1, "s --report r.json --report r.xml --report r.html --report r.md"),
             Contains("exit code 1: sps header invalid") && Contains(said));
  for (const char* report : {"r.json", "r.xml", "r.html"}) {
    CHECK_THAT(text(report), Contains("nFrames decoded: 0") && Contains("lines left out"));
    CHECK(text(report).size() < 50'000);
  }
  CHECK_THAT(text("r.md"), Contains(said));
  CHECK_THAT(ending_with(1, "bitexact merge r.json"), Contains(said));
}

TEST_CASE_METHOD(ScriptedBox, "the disk is full if it is, whatever the decoder says") {
  decoder("! is 2 || { echo VIDIOC_REQBUFS: No space left on device; exit 1; }");
  CHECK_THAT(verify(1), Contains("error     s/main_0002"));
  decoder(R"(fake_decoder none "$in" "$out" 2> /dev/null; rm "$out"; exit 1)");
  succeed("bitexact generate --codec hevc --profile main --size 512x512 --pictures 4 --seed 1 -o large");
  const std::string call = "bitexact verify large --command './d {input} {output}'";
  CHECK_THAT(ending_with(2, "ulimit -f 200; " + call), Contains("is full"));
  const std::string small =
      R"(unshare --mount sh -c 'mount -t tmpfs -o size=300k none "$TMPDIR" && "$@"' sh )";
  if (run(small + "true").code != 0) return testing::report_skip("no file system can be mounted");
  CHECK_THAT(ending_with(2, small + call), Contains("is full"));
}

TEST_CASE_METHOD(ScriptedBox, "MD5 works under FIPS settings") {
  write_file(*this / "fips.cnf",
             "openssl_conf = init\n[init]\nalg_section = algorithms\nproviders = providers\n"
             "[algorithms]\ndefault_properties = fips=yes\n[providers]\nbase = base\n[base]\nactivate = 1\n");
  CHECK_THAT(succeed("OPENSSL_CONF=$PWD/fips.cnf bitexact verify s"), Contains("3 pass"));
}

TEST_CASE("our decoder finds an open output only in the shipped vectors that are tagged so") {
  int found = 0;
  for (const Vector& vector : find_vectors({shipped_vectors() / "h264", shipped_vectors() / "hevc"})) {
    const OpenOutput open = open_output_of(vector.path, vector.entry->facts.codec);
    CAPTURE(vector.name);
    if (open.pictures == nullptr && open.filters == nullptr) continue;
    CHECK(vector.has_tag("open-output"));
    ++found;
  }
  CHECK(found > 0);
}

TEST_CASE_METHOD(ScriptedBox, "outside a suite, no decoder is blamed for what the standard leaves open") {
  succeed(
      "bitexact generate --codec hevc --directed cra-discards-pictures --seed 0 -o o && mv o/*.265 open.265");
  decoder("case $in in *open*) right repeat ;; esac");
  CHECK_THAT(verify(0, "s open.265"), Contains("unsupported  open.265  the standard leaves the output open"));
  verify(2, "open.265");
  write_file(*this / "b", R"({"format": "bitexact-baseline", "version": 1,
    "known_failures": [{"decoder": "command", "vector": "open.265", "verdict": "mismatch"}]})");
  verify(0, "s open.265 --baseline b");
  succeed("bitexact decode open.265 -o - | md5sum > open_yuv.md5");
  CHECK_THAT(verify(1, "open.265"), StartsWith("mismatch ") && Contains("leaves the output open"));
  succeed("rm open_yuv.md5");
  for (const char* lines : {"right none 0 0 3 3", "right cut", R"(exec cp "$in" "$out")"}) {
    decoder(lines);
    CHECK_THAT(verify(1, "open.265"), StartsWith("mismatch ") && !Contains("leaves the output open"));
  }
}

}  // namespace
}  // namespace bitexact
