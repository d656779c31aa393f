#include <fstream>
#include <sstream>
#include <thread>

#include "conformance/suite/suite.h"
#include "testing/catch.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

using testing::Ran;

std::string fake(const std::string& fault, const std::string& numbers = "") {
  return fmt::format(" --command 'fake_decoder {} {{input}} {{output}} {}' ", fault, numbers);
}

// A zombie has ended, though nobody may have asked how.
bool ends(const std::string& pid) {
  for (int attempt = 0; attempt < 1000; ++attempt) {
    std::string status;
    std::getline(std::ifstream("/proc/" + pid + "/stat"), status);
    if (status.empty() || status.find(") Z ") != std::string::npos) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return false;
}

// Holds the suite s, with the vectors s/main_0001 and s/main_0002.
struct SuiteBox : testing::Sandbox {
  SuiteBox() { succeed("bitexact generate --codec hevc --profile main --seed 1 --count 2 -o s"); }

  // The output of a run that must fail.
  std::string failing(const std::string& arguments) const {
    const Ran ran = run("bitexact verify " + arguments);
    CAPTURE(arguments, ran.out, ran.err);
    CHECK(ran.code == 1);
    CHECK(temporary_folder_is_empty());
    return ran.out;
  }

  void check_hung_processes_ended(size_t count) const {
    std::istringstream text(read_file(*this / "pids"));
    const std::vector<std::string> pids(std::istream_iterator<std::string>(text), {});
    CHECK(pids.size() == count);
    for (const std::string& pid : pids) CHECK(ends(pid));
  }
};

TEST_CASE_METHOD(SuiteBox, "a right decoder passes, in a fixed order and without progress in a log") {
  CHECK(succeed("bitexact verify s 2>&1") ==
        "pass      s/main_0001\npass      s/main_0002\nbitexact: 2 pass\n");
  const std::string first_is_slow =
      R"( --command 'sh -c "case $0 in *1.265) sleep 0.3;; esac; fake_decoder none $0 $1" {input} {output}')";
  CHECK(succeed("bitexact verify s --jobs 2 2>&1" + first_is_slow) ==
        "pass      s/main_0001\npass      s/main_0002\ncommand: 2 pass\n");
}

TEST_CASE_METHOD(SuiteBox, "one wrong sample is a mismatch that says where") {
  std::vector<OutputPicture> pictures;
  examine_file(*this / "s/main_0001.265", [&](const OutputPicture& picture) { pictures.push_back(picture); });
  const size_t frame = pictures.size() - 1;
  const OutputPicture& last = pictures.back();
  const int right = last.picture->sample(2, last.crop.x / 2 + 3, last.crop.y / 2 + 1);
  const std::string place =
      fmt::format("picture {} (POC {}), Cr, first at (3, 1): {}, expected {}; output frame {}\n",
                  last.decoding_order, last.poc, right ^ 1, right, frame);
  const std::string decoder = fake("none", fmt::format("{0} 2 3 1 {0} 2 0 2", frame));
  CHECK_THAT(failing("s --only main_0001" + decoder), StartsWith("mismatch  s/main_0001  " + place) &&
                                                          Contains("2 wrong samples") &&
                                                          Contains("\ncommand: 0 pass, 1 mismatch\n"));
  CHECK_THAT(failing("s/main_0001.265" + decoder), StartsWith("mismatch  main_0001.265  " + place));
}

TEST_CASE_METHOD(SuiteBox, "each way to fail gets its verdict") {
  const auto line_for = [&](const std::string& decoder) { return failing("s/main_0001.265" + decoder); };
  CHECK_THAT(line_for(fake("drop")), StartsWith("mismatch  main_0001.265  1 of ") && Contains("missing"));
  CHECK_THAT(line_for(fake("repeat")), StartsWith("mismatch  main_0001.265  1 extra picture"));
  CHECK_THAT(line_for(fake("cut")), StartsWith("mismatch  main_0001.265  1 byte missing"));
  CHECK_THAT(line_for(fake("nothing")), StartsWith("mismatch  main_0001.265  nothing was written\n"));
  CHECK_THAT(line_for(fake("fail")),
             StartsWith("error     main_0001.265  exit code 7: last \\x1b[31mwords\n"));
  CHECK_THAT(line_for(fake("die")), StartsWith("crash     main_0001.265  signal 6"));
  CHECK_THAT(line_for(R"( --command 'sh -c "fake_decoder die $0 $1; exit" {input} {output}')"),
             StartsWith("crash "));
}

TEST_CASE_METHOD(SuiteBox, "a timeout ends the decoder and its children") {
  CHECK_THAT(failing("s --jobs 2 --timeout 2" + fake("hang")),
             Contains("timeout   s/main_0002  still running after 2 s\n"));
  check_hung_processes_ended(4);
}

TEST_CASE_METHOD(SuiteBox, "an interrupt leaves no child, no temporary file and no new baseline") {
  const Ran ran = run("touch pids; bitexact verify s --jobs 2 --baseline b --update-baseline" + fake("hang") +
                      "& until [ $(wc -l < pids) = 2 ]; do sleep 0.01; done; kill $!; wait $!");
  CHECK(ran.code == 128 + 15);
  CHECK(ran.out.empty());
  check_hung_processes_ended(4);
  CHECK(temporary_folder_is_empty());
  CHECK(files() == std::vector<std::string>{"pids", "s"});
}

TEST_CASE_METHOD(SuiteBox, "odd paths reach the decoder whole") {
  succeed(R"sh(mkdir -- '-a "b" $(c)'; cp s/main_0001.265 './-a "b" $(c)/-{output} é.265')sh");
  CHECK_THAT(succeed("bitexact verify" + fake("none") + "-- -a*"), StartsWith("pass      -{output} é.265\n"));
}

TEST_CASE_METHOD(SuiteBox, "a wrong call to verify, or a run that checks nothing, exits with 2") {
  refuse("bitexact verify s --decoder fmpeg", 2, "no decoder is named 'fmpeg'");
  refuse("program=$(command -v bitexact); PATH=. $program verify s --decoder ffmpeg", 2, "not installed");
  refuse("bitexact verify s --command 'absent {input} {output}'", 2, "absent: no such program");
  refuse("bitexact verify s --command 'fake_decoder none {input}'", 2, "{output}");
  refuse("bitexact verify s --only 'none*'", 2, "nothing to check");
  refuse("bitexact verify s --codec h264", 2, "nothing to check");
  refuse("mkdir empty; bitexact verify empty", 2, "no vector");
  refuse("bitexact verify s absent", 2, "absent: cannot read");
  refuse("bitexact verify s --jobs 0", 2, "--jobs");
  refuse("bitexact verify s --timeout nan", 2, "--timeout");
  refuse("bitexact verify s --baseline absent", 2, "absent: cannot read");
  refuse("bitexact verify s --update-baseline", 2, "needs --baseline");
}

TEST_CASE_METHOD(SuiteBox, "what a description rules out is unsupported, and no pass") {
  const Ran ran = run("ln -s /bin/true ldecod; PATH=$PWD:$PATH bitexact verify s --decoder jm");
  CHECK(ran.code == 2);
  CHECK_THAT(ran.out,
             StartsWith("unsupported  s/main_0001  hevc\n") && Contains("jm: 0 pass, 2 unsupported\n"));
}

TEST_CASE_METHOD(SuiteBox, "no decoder is blamed for a damaged vector or stream") {
  refuse("echo >> s/main_0001.265; bitexact verify s" + fake("none"), 2,
         "is not the file that its suite lists");
  refuse("rm s/main_0001.265; bitexact verify s", 2, "cannot read");
  refuse("echo text > t.265; bitexact verify t.265" + fake("none"), 1,
         "t.265: not checked: not an H.264 or HEVC");
  CHECK_THAT(failing("t.265"), StartsWith("error     t.265  not an H.264 or HEVC"));
}

TEST_CASE_METHOD(SuiteBox, "a suite's MD5 outranks our own decoder") {
  succeed(fmt::format(R"(sed -i 's/"output_md5": "[^"]*/"output_md5": "{:032}/' s/suite.json)", 0));
  CHECK_THAT(failing("s"), Contains("bitexact: 0 pass, 2 mismatch"));
  CHECK_THAT(failing("s" + fake("none")),
             Contains("command: 0 pass, 2 mismatch") && Contains("our own decoder"));
}

TEST_CASE_METHOD(SuiteBox, "a baseline lets known failures through, and nothing else") {
  succeed("bitexact verify s --only main_0001 --baseline b --update-baseline" + fake("cut"));
  CHECK_THAT(failing("s --baseline b" + fake("cut")),
             Contains("new       s/main_0002") && !Contains("new       s/main_0001"));
  succeed("bitexact verify s --only main_0002 --baseline b --update-baseline" + fake("cut"));
  const std::string recorded = read_file(*this / "b");
  CHECK_THAT(succeed("bitexact verify s --baseline b" + fake("cut")), Contains("2 known failures"));
  CHECK_THAT(failing("s --baseline b" + fake("none")), Contains("fixed     s/main_0001"));
  CHECK_THAT(failing("s --baseline b" + fake("die")), Contains("changed   s/main_0001"));

  // Other decoders and vectors that are left out do not count.
  succeed("bitexact verify s --baseline b --update-baseline");
  succeed("bitexact verify s --only main_0002 --baseline b" + fake("cut"));
  CHECK_THAT(read_file(*this / "b"), StartsWith(recorded.substr(0, recorded.find("known_passes"))));

  succeed("rm -r s; bitexact generate --codec hevc --profile main --seed 2 -o s");
  CHECK_THAT(failing("s --baseline b" + fake("cut")), Contains("vanished  s/main_0001"));
  succeed("bitexact verify s --baseline b --update-baseline" + fake("cut"));
  succeed("bitexact verify s --baseline b" + fake("cut"));
}

TEST_CASE_METHOD(SuiteBox,
                 "a baseline of version 1 opens and keeps its notes, and another version is left alone") {
  const std::string entries = R"("known_failures": [
    {"decoder": "command", "vector": "s/main_0001", "verdict": "error", "note": "ticket 12"}]})";
  write_file(*this / "b", R"({"format": "bitexact-baseline", "version": 1, )" + entries);
  succeed("bitexact verify s --only main_0001 --baseline b" + fake("fail"));
  succeed("bitexact verify s --baseline b --update-baseline" + fake("fail") + "&& grep 'ticket 12' b");
  write_file(*this / "b", R"({"format": "bitexact-baseline", "version": 3, )" + entries);
  refuse("bitexact verify s --baseline b --update-baseline", 2, "version 3");
}

}  // namespace
}  // namespace bitexact
