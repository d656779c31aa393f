// The scripts, in a checkout whose system is a stand-in: CMake does nothing, and the package manager takes
// notes.
#include <fmt/format.h>

#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/folders.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

struct ScriptBox : testing::Sandbox {
  ScriptBox() {
    succeed(
        fmt::format("mkdir bin && cp -R {} . && rm ci/baselines/*", shell_word(testing::in_source("ci"))));
    succeed(
        "for tool in awk bash cat dirname env getconf grep sed sh tee; do ln -s $(command -v $tool) bin; "
        "done");
    program("cmake", "echo \"$*\" >> cmake.log");
    program("sudo", "exec \"$@\"");
    // On a few vectors, to be quick.
    program("../build/release/bitexact",
            fmt::format("[ \"$1\" != verify ] || set -- \"$@\" --only 'hevc/main/extreme-*'\nexec {} \"$@\"",
                        shell_word(testing::in_build("bitexact"))));
  }

  void program(const std::string& name, const std::string& lines) const { script(Path("bin") / name, lines); }

  // `filter` gets what our decoder writes.
  void ffmpeg(const char* version, const char* filter, const char* decoders = "h264 hevc") const {
    program("ffmpeg", fmt::format(R"(case "$*" in
  *-version) echo ffmpeg version {} ;;
  *-decoders) printf ' VFS..D %s  A decoder\n' {} ;;
  *) {} decode - -o - | {} ;;
esac)",
                                  version, decoders, shell_word(testing::in_build("bitexact")), filter));
  }

  testing::Ran verify(const std::string& arguments = "") const {
    return run("BITEXACT_WARNINGS_ARE_ERRORS= PATH=$PWD/bin ci/verify " + arguments);
  }
};

constexpr const char* kFailsOnce =
    R"({ if [ -f "$TMPDIR/seen" ]; then cat; else echo > "$TMPDIR/seen"; fi; })";

TEST_CASE_METHOD(ScriptBox, "ci/verify gates an FFmpeg that has a baseline") {
  ffmpeg("n4.4.2-0ubuntu1", "cat");
  CHECK(verify("--update-baseline").code == 0);
  CHECK(exists(*this / "ci/baselines/ffmpeg-4.4.json"));
  CHECK_THAT(verify().out, Contains("so all is well.\nNext, "));
  CHECK_THAT(read_file(*this / "cmake.log"), Contains("bitexact_manual") && Contains("AS_ERROR=OFF"));
  ffmpeg("4.4.3", "sed 1d");
  CHECK(verify().code == 1);
}

TEST_CASE_METHOD(ScriptBox, "ci/verify shows the verdicts of any other FFmpeg") {
  ffmpeg(GENERATE("4.4.2", "N-12345-gabcdef"), kFailsOnce);
  const testing::Ran ran = verify("--jobs 1");
  CHECK(ran.code == 0);
  CHECK_THAT(ran.out, Contains("1 mismatch") && Contains("There is no baseline for FFmpeg "));
}

TEST_CASE_METHOD(ScriptBox,
                 "ci/verify fails for a wrong set-up, and not for an FFmpeg without the decoders") {
  CHECK(verify().code == 2);
  ffmpeg("4.4.2", "false");
  CHECK(verify().code == 2);
  ffmpeg("4.4.2", "false", "libopenh264 mpeg4");
  CHECK_THAT(verify().out, Contains("\nbitexact: ") && Contains("built without"));
  CHECK(verify().code == 0);
}

TEST_CASE_METHOD(ScriptBox, "the scripts ask dnf for what is missing, by Fedora's names") {
  program("rpm", "[ \"$3\" = cmake ]");
  program("dnf", "echo \"$*\" > dnf.log");
  program("ctest", "");
  succeed("PATH=$PWD/bin ci/test");
  CHECK_THAT(read_file(*this / "dnf.log"), StartsWith("install -y ") && Contains(" gcc-c++ ") &&
                                               Contains(" catch-devel ") && !Contains(" cmake ") &&
                                               !Contains(" - ") && !Contains("clang"));
  program("dnf", "false");
  CHECK(run("PATH=$PWD/bin ci/test").code == 2);
}

}  // namespace
}  // namespace bitexact
