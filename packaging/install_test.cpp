#include <sstream>

#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/folders.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

using testing::Sandbox;

// Installs in one place, and moves the tree to "a prefix".
void install(const Sandbox& sandbox) {
  sandbox.succeed(shell_word(BITEXACT_CMAKE) + " --install " + shell_word(testing::in_build()) +
                  " --component Unspecified --prefix \"$PWD/first\" && mv first 'a prefix'");
}

TEST_CASE("An installed tree may move, and uses its own vectors") {
  const Sandbox sandbox;
  install(sandbox);
  sandbox.succeed("ln -s 'a prefix/bin/bitexact' link");
  const std::string verify = "./link verify --only 'hevc/main/qp-*'";
  CHECK_THAT(sandbox.succeed(verify), Contains("pass"));
  sandbox.succeed("rm 'a prefix'/share/bitexact/vectors/hevc/main/qp-*.265");
  CHECK(sandbox.run(verify).code == 2);
  for (const char* file : {"bitexact/decoders/ffmpeg.toml", "man/man1/bitexact.1",
                           "doc/bitexact/docs/verify.md", "bash-completion/completions/bitexact"})
    CHECK(is_regular_file(sandbox / "a prefix/share" / file));
}

TEST_CASE("find_package gives the library and the mutator, to today's example and the first release's") {
  const Sandbox sandbox;
  install(sandbox);
  const std::string cmake = shell_word(BITEXACT_CMAKE);
  const Path example = GENERATE(Path("a prefix/share/doc/bitexact/examples/library"),
                                testing::in_source("compatibility/release-1/library"));
  sandbox.succeed("CXX=" + shell_word(BITEXACT_CXX) + " CXXFLAGS=" + shell_word(BITEXACT_CXX_FLAGS) + ' ' +
                  cmake + " -G " + shell_word(BITEXACT_GENERATOR) + " -S " + shell_word(example) +
                  " -B user -DCMAKE_PREFIX_PATH=\"$PWD/a prefix\"");
  sandbox.succeed(cmake + " --build user");
  write_file(sandbox / "clip.y4m", "YUV4MPEG2 W24 H16 F25:1\nFRAME\n" + std::string(24 * 16 * 3 / 2, 'x'));
  CHECK(sandbox.succeed("user/example clip.y4m") == "24x16\nmutated\n");
}

TEST_CASE("The man page and the completion know every option of the help") {
  const Sandbox sandbox;
  const std::string page = sandbox.succeed(R"(bitexact manual man | sed 's/\\[&]//g; s/\\-/-/g')");
  CHECK_THAT(page, Contains(R"(\fBbitexact reduce\fR \fIIN\fR \fB-o\fR \fIOUT\fR)") &&
                       Contains("3 the stream needs"));
  if (!testing::installed("bash")) return;
  write_file(sandbox / "complete", R"(source <(bitexact manual bash)
COMP_WORDS=(bitexact "$@") COMP_CWORD=$#
_bitexact bitexact "${COMP_WORDS[$#]}" "${COMP_WORDS[$# - 1]}"
echo "${COMPREPLY[@]}")");
  CHECK(sandbox.succeed("bash complete ca") == "campaign\n");
  CHECK(sandbox.succeed("bash complete campaign --s") == "--seeds --size --shard\n");
  CHECK(sandbox.succeed("bash complete verify --codec ''") == "h264 hevc\n");
  CHECK(sandbox.succeed("bash complete reduce in.264 --decoder libd") == "libde265 libde265-threads\n");
  CHECK(sandbox.succeed("bash complete decode clip") == "\n");

  std::istringstream options(sandbox.succeed("bitexact verify --help | grep -o '^ *--[a-z-]*'"));
  const std::string offered = sandbox.succeed("bash complete verify -");
  int count = 0;
  for (std::string option; options >> option; ++count) {
    CHECK_THAT(page, Contains(option));
    CHECK_THAT(offered, Contains(option));
  }
  CHECK(count > 5);
}

}  // namespace
}  // namespace bitexact
