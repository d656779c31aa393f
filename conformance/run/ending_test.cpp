#include "conformance/run/ending.h"

#include "conformance/suite/suite.h"
#include "testing/catch.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

const Damage kNoStartCode{ErrorKind::invalid,
                          "not an H.264 or HEVC stream: it does not begin with a start code (B.2)"};

// Holds the suite s with a valid HEVC vector, and the suite d with a damaged H.264 one.
struct DamageBox : testing::Sandbox {
  DamageBox() {
    succeed("bitexact generate --codec hevc --profile main --seed 1 -o s; mkdir d");
    list("not a stream", kNoStartCode);
  }

  void list(const std::string& bytes, const Damage& damage) const {
    SuiteEntry entry;
    entry.file = "bad.264";
    entry.facts.codec = Codec::h264;
    entry.stream_md5 = md5_of(bytes);
    entry.damage = damage;
    write_file(*this / "d/bad.264", bytes);
    remove(*this / "d/suite.json");
    add_to_suite(*this / "d/suite.json", {entry});
  }

  // `script` gets the input as $1 and the output as $2. Any other stream is a control, and is decoded.
  std::string verdict(const std::string& suite, const std::string& script, const char* options = "") const {
    write_file(
        *this / "decoder",
        "case $1 in */bad.264 | */main_0001.265) ;; *) exec fake_decoder none $1 $2 ;; esac\n" + script);
    const testing::Ran ran =
        run(fmt::format("bitexact verify {} {} --command 'sh decoder {{input}} {{output}}'", suite, options));
    CHECK(ran.code == (ran.out.starts_with("pass") ? 0 : 1));
    return ran.out;
  }
};

TEST_CASE("a sanitizer's report is told from a decoder's own words") {
  for (const char* line : {
           "==71==ERROR: AddressSanitizer: heap-buffer-overflow on address 0x602",
           "==71==ERROR: LeakSanitizer: detected memory leaks",
           "==71==ERROR: HWAddressSanitizer: tag-mismatch on address 0x1",
           "==71==WARNING: MemorySanitizer: use-of-uninitialized-value",
           "WARNING: ThreadSanitizer: data race (pid=71)",
           "frame 3... cabac.c:12:5: runtime error: shift exponent 32 is too large",
           "\x1b[1mcabac.c:12:5:\x1b[1m\x1b[31m runtime error: \x1b[1m\x1b[0mshift exponent",
           "<unknown>: runtime error: execution reached an unreachable program point",
           "(/bin/dec+0x4f2): runtime error: division by zero",
           "ubsan: add-overflow",
       }) {
    CAPTURE(line);
    CHECK(is_sanitizer_report(line));
  }
  for (const char* line :
       {"dec265: runtime error: bad slice", "runtime error: bad slice", "\x1b[ Sanitizer",
        "built with AddressSanitizer", "==71==WARNING: AddressSanitizer failed to allocate"}) {
    CAPTURE(line);
    CHECK(!is_sanitizer_report(line));
  }
}

TEST_CASE_METHOD(DamageBox, "a decoder passes a damaged vector by ending in any orderly way") {
  for (const char* script :
       {"exit 0", "exit 1", "echo junk > $2", "exit 255", "exit 234", "exit 183", "exit 144"})
    CHECK_THAT(verdict("d", script), StartsWith("pass      d/bad\n"));
  for (const char* script : {"kill -SEGV $$", "exit 139", "exit 134", "exit 143"})
    CHECK_THAT(verdict("d", script), StartsWith("crash     d/bad  signal"));
  CHECK_THAT(verdict("d", "exec fake_decoder hang", "--timeout 0.2"), StartsWith("timeout "));
  CHECK_THAT(verdict("d", "exec absent_decoder"), StartsWith("error     d/bad  exit code 127"));
}

TEST_CASE_METHOD(DamageBox, "endless output is cut off") {
  for (const char* suite : {"d", "s"})
    CHECK_THAT(verdict(suite, "fake_decoder flood $1 $2"),
               StartsWith("timeout ") && Contains("endless output"));
  CHECK(temporary_folder_is_empty());
}

TEST_CASE_METHOD(DamageBox, "a sanitizer's report is a crash on every vector, whatever surrounds it") {
  const std::string suite = GENERATE("d", "s");
  for (const char* script : {
           "echo 'a.c:1:2: runtime error: overflow' >&2; seq 100000 >&2; fake_decoder none $1 $2; exit 0",
           "printf %65530s; printf 'ERROR: LeakSanitizer: detected%99999s'; exit 23",
           "fake_decoder none $1 $2; printf 'WARNING: ThreadSanitizer: data race' >&2",
       })
    CHECK_THAT(verdict(suite, script), StartsWith("crash ") && Contains("a sanitizer's report"));
}

TEST_CASE_METHOD(DamageBox, "our decoder passes a damaged vector only with the listed error") {
  CHECK(read_suite(*this / "d/suite.json").at(0).damage == kNoStartCode);
  succeed("bitexact verify d");
  list("not a stream", {ErrorKind::unsupported, kNoStartCode.error});
  CHECK_THAT(run("bitexact verify d").out, StartsWith("mismatch  d/bad  exit code 1 and"));
  list("", kNoStartCode);
  CHECK_THAT(run("bitexact verify d").out, StartsWith("mismatch ") && Contains("the input is empty"));
  list(read_file(*this / "s/main_0001.265"), kNoStartCode);
  CHECK_THAT(run("bitexact verify d").out, StartsWith("mismatch  d/bad  no error"));
  refuse(R"(sed -i 's/"exit_code": 1/"exit_code": 2/' d/suite.json; bitexact verify d)", 2,
         "neither 1 nor 3");
}

TEST_CASE_METHOD(DamageBox, "damaged vectors alone do not verify a decoder") {
  write_file(*this / "one.toml",
             "version = 1\ncodecs = 'h264'\ncommand = 'fake_decoder none {input} {output}'");
  succeed("bitexact verify d --decoder one.toml");
  refuse("bitexact verify s d --decoder one.toml", 2, "one is not verified");
}

}  // namespace
}  // namespace bitexact
