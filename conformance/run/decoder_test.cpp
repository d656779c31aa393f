// Described decoders, through the program.

#include "conformance/suite/suite.h"
#include "conformance/system/platform.h"
#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/sandbox.h"
#include "testing/shared_streams.h"
#include "testing/skip.h"

namespace bitexact {
namespace {

using testing::installed;

// Holds the suite s, with the vector s/main_0001.
struct DecoderBox : testing::Sandbox {
  DecoderBox() { succeed("bitexact generate --codec hevc --profile main --seed 1 -o s"); }

  void describe(const std::string& keys) const { write_file(*this / "d.toml", "version = 1\n" + keys); }

  std::string verify(const std::string& arguments) const {
    const testing::Ran ran = run("bitexact verify " + arguments);
    CAPTURE(arguments, ran.out, ran.err);
    CHECK((ran.code == 0) == ran.out.starts_with("pass "));
    CHECK(temporary_folder_is_empty());
    return ran.out + ran.err;
  }

  // Of a decoder that is a shell script, whose arguments are `places`.
  std::string verdict(const std::string& script, const char* places, const std::string& keys = "") const {
    write_file(*this / "script", script);
    describe(fmt::format("command = 'sh script {}'\n{}", places, keys));
    return verify("s --decoder d.toml");
  }

  // FFmpeg makes the stream, and lays its pictures out for the described decoder.
  void encode(const char* size, const char* pixel_format) const {
    succeed(fmt::format("ffmpeg -y -v error -f lavfi -i testsrc={}:d=0.12 -pix_fmt {} a.264", size,
                        pixel_format));
  }
};

TEST_CASE_METHOD(DecoderBox, "pictures may come through standard output or a named pipe") {
  CHECK_THAT(verdict("echo chatter >&2; bitexact decode - -o -", ""), StartsWith("pass "));
  CHECK_THAT(verdict("test -p $2 && : > $2 && echo chatter && fake_decoder none $1 $2", "{input} {output}",
                     "output = 'pipe'"),
             StartsWith("pass "));
  CHECK_THAT(verify("s --command 'bitexact decode {input} -o -' --command-output pipe"), StartsWith("pass "));
  CHECK_THAT(verdict("exit 0", "{input}"), StartsWith("mismatch ") && Contains("nothing was written"));
  CHECK_THAT(verdict("exit 0", "{input} {output}", "output = 'pipe'"), Contains("nothing was written"));
  CHECK_THAT(verdict("bitexact decode - -o -; exit 1", ""), StartsWith("error "));
  CHECK_THAT(verdict("exec cat /dev/zero", ""), StartsWith("timeout ") && Contains("endless output"));
}

TEST_CASE_METHOD(DecoderBox, "a mismatch in a pipe gets the diagnosis of one in a file") {
  const std::string script = "fake_decoder none $1 ${2:-/dev/stdout} 0 1 3 2";
  const std::string in_file = verdict(script, "{input} {output}");
  CHECK_THAT(in_file, StartsWith("mismatch ") && Contains("Cb, first at (3, 2)"));
  CHECK(verdict(script, "{input}") == in_file);
}

TEST_CASE_METHOD(DecoderBox, "piped output that is too large for each job to hold is asked for again") {
  const std::string script = "echo >> runs; fake_decoder none $1 /dev/stdout 0 1 3 2; head -c 64M /dev/zero";
  CHECK_THAT(verdict(script + "; cat runs", "{input}"),
             Contains("only the MD5 is known, since a second run"));
  CHECK_THAT(verdict(script, "{input}"), Contains("Cb, first at (3, 2)"));
}

TEST_CASE_METHOD(DecoderBox, "no file of an earlier run passes for a decoder's output") {
  const std::string script = "test -e done || fake_decoder none $1 $2; touch done";
  CHECK_THAT(verdict(script, "{input} {output}"), StartsWith("pass "));
  CHECK_THAT(verdict(script, "{input} {output}"), Contains("nothing was written"));
}

TEST_CASE_METHOD(DecoderBox, "a printed MD5 counts only where it is clear which one is meant") {
  const std::string right = read_suite(*this / "s/suite.json").at(0).facts.output_md5;
  const std::string wrong(32, 'a');
  const auto printing = [&](const std::string& text, const std::string& keys = "") {
    return verdict(fmt::format("printf '{}'", text), "{input}", "output = 'md5'\n" + keys);
  };
  CHECK_THAT(printing("v1.0\\nMD5=" + right + "\\r\\n7 frames"), StartsWith("pass "));
  CHECK_THAT(printing(wrong), StartsWith("mismatch ") && Contains("only the MD5 is known"));
  CHECK_THAT(printing(right + "00"), StartsWith("mismatch ") && Contains("no MD5 was printed"));
  const std::string both = fmt::format("expected {}, got {}", right, wrong);
  CHECK_THAT(printing(both), StartsWith("error ") && Contains("several MD5s"));
  CHECK_THAT(printing(both, "md5_marker = 'got'"), StartsWith("mismatch "));
  CHECK_THAT(printing(both, "md5_marker = 'expected'"), StartsWith("pass "));
  CHECK_THAT(verdict("bitexact decode $1 --md5 > $2; md5sum $1", "{input} {output}", "output = 'md5'"),
             StartsWith("pass "));

  succeed(fmt::format("cp s/main_0001.265 {}.265", right));
  CHECK_THAT(verify(right + ".265 --command 'bitexact decode --md5 {input}' --command-output md5"),
             StartsWith("pass "));
  CHECK_THAT(verify(right + ".265 --command 'sh -c \"echo $0; md5sum < $0\" {input}' --command-output md5"),
             StartsWith("mismatch "));
}

TEST_CASE_METHOD(DecoderBox, "a declared layout is allowed for, in pictures and in a printed MD5") {
  if (!installed("ffmpeg")) return;
  const auto [coded, layout, written] =
      GENERATE(table<const char*, const char*, const char*>({{"yuv420p", "nv12", "nv12"},
                                                             {"yuv420p", "nv21", "nv21"},
                                                             {"yuv420p10le", "nv12", "p010le"},
                                                             {"yuv444p", "nv12", "nv24"}}));
  encode("70x66", coded);
  const std::string keys = fmt::format("layout = '{}'\n", layout);
  const auto verdict_on = [&](const std::string& output, const std::string& more) {
    describe(fmt::format("command = 'ffmpeg -v error -i {{input}} {}'\n{}", output, more));
    return verify("a.264 --decoder d.toml");
  };
  const std::string pictures = fmt::format("-pix_fmt {} -f rawvideo -", written);
  CHECK_THAT(verdict_on(pictures, keys), StartsWith("pass "));
  CHECK_THAT(verdict_on("-pix_fmt {pixel_format} -f md5 -", keys + "output = 'md5'"), StartsWith("pass "));
  CHECK_THAT(verdict_on(pictures, ""), StartsWith("mismatch "));
  CHECK_THAT(verdict_on("-f rawvideo -", keys), StartsWith("mismatch "));
  CHECK_THAT(verdict_on("-frames:v 2 -pix_fmt {pixel_format} -f md5 -", keys + "output = 'md5'"),
             StartsWith("mismatch "));
}

TEST_CASE_METHOD(DecoderBox, "what a layout's conversion drops cannot hide a fault") {
  const std::string widen = R"(bitexact decode - -o - | iconv -f LATIN1 -t UTF-16LE)";
  const std::string keys = "two_bytes = 'always'";
  CHECK_THAT(verdict(widen, "", keys), StartsWith("pass "));
  CHECK_THAT(verdict(widen + "; printf x", "", keys), StartsWith("mismatch "));
  CHECK_THAT(verdict(widen + R"( | head -c -1; printf '\001')", "", keys), StartsWith("mismatch "));
}

TEST_CASE_METHOD(DecoderBox, "a description's limits make a vector unsupported") {
  for (const char* limit : {"codecs = 'h264'", "profiles = ['main-10', 'high']", "max_size = [4096, 4]",
                            "min_size = [4096, 4]", "bit_depths = [10]", "chroma_formats = ['4:4:4']"})
    CHECK_THAT(verdict("exit 1", "", limit), StartsWith("unsupported "));
  const PictureFormat format = read_suite(*this / "s/suite.json").at(0).facts.formats.at(0);
  CHECK_THAT(verdict(fmt::format("test $1 = {}x{} && bitexact decode - -o -", format.width, format.height),
                     "{width}x{height}",
                     fmt::format("profiles = 'main'\nmin_size = [{0}, {1}]\nmax_size = [{0}, {1}]",
                                 format.width, format.height)),
             StartsWith("pass "));
}

TEST_CASE_METHOD(DecoderBox, "a decoder that falls back to software does not pass") {
  const std::string keys = "must_print = 'using /dev/dri'\nmust_not_print = ['falling back']";
  const std::string decode = " >&2; seq 50000 >&2; bitexact decode - -o -";
  CHECK_THAT(verdict("echo using /dev/dri" + decode, "", keys), StartsWith("pass "));
  CHECK_THAT(verdict("echo hello" + decode, "", keys), StartsWith("error ") && Contains("did not print"));
  CHECK_THAT(verdict("echo using /dev/dri, falling back" + decode, "", keys),
             StartsWith("error ") && Contains("forbids"));

  if (!installed("ffmpeg")) return;
  // It finds a device, and then has the real FFmpeg decode without one, as FFmpeg does when the device
  // refuses.
  write_file(*this / "no-device", R"(case $* in *-version) echo ffmpeg version 1; exit;; esac
                                     exec $(echo "$@" | sed -E 's/-hwaccel[a-z_]* [a-z]+//g'))");
  encode("160x160", "yuv420p");
  for (const std::string name : {"ffmpeg-vaapi", "ffmpeg-nvdec"})
    CHECK_THAT(verify("a.264 --wrapper 'sh no-device' --decoder " + name), StartsWith("error "));
  CHECK_THAT(verify("a.264 --wrapper 'sh no-device' --decoder ffmpeg"), StartsWith("pass "));
}

TEST_CASE_METHOD(DecoderBox, "a wrapper reaches a decoder that is not on this machine") {
  // As ssh does, it hands its words to a shell in another folder.
  write_file(*this / "remote", "PATH=$PWD/there:$PATH; cd /; exec sh -c \"$*\"");
  succeed(
      R"sh(mkdir there; ln -s "$(command -v fake_decoder)" there/dec; cp s/main_0001.265 "./-it's \$(a) é.265")sh");
  describe("command = 'dec none {input} {output}'\noutput = 'pipe'");
  refuse("bitexact verify s --decoder d.toml", 2, "dec: no such program");
  CHECK_THAT(verify("s --decoder d.toml --wrapper 'sh remote'"), StartsWith("pass "));
  CHECK_THAT(verify("--command 'dec none {input} {output}' --wrapper 'sh remote {command}' -- -it*"),
             StartsWith("pass "));
  CHECK_THAT(verify("s --command 'dec die {input} {output}' --wrapper 'sh remote'"), StartsWith("crash "));
  refuse("bitexact verify s --decoder ffmpeg --wrapper false", 2, "not installed");
  refuse("bitexact verify s --decoder d.toml --wrapper absent", 2, "absent: no such program");
  refuse("bitexact verify s --wrapper env", 2, "built in");
}

TEST_CASE_METHOD(DecoderBox, "an interrupt ends a decoder that has left the process group") {
  const testing::Ran ran =
      run("touch pids; bitexact verify s --wrapper 'setsid --fork --wait' --command 'fake_decoder hang "
          "{input} {output}' &"
          "until [ -s pids ]; do sleep 0.01; done; kill $!; wait $!;"
          "for pid in $(cat pids); do timeout 60 sh -c \"while grep -qs 'State:.[^Z]' /proc/$pid/status; do "
          "sleep 0.01; done\" || exit 9; done");
  CHECK(ran.code == 0);
}

TEST_CASE_METHOD(DecoderBox, "no decoder is blamed for a full disk, and a pipe needs no room") {
  const std::string small = R"(unshare --mount sh -c 'mount -t tmpfs -o size=4k none "$TMPDIR" && "$@"' sh )";
  if (run(small + "true").code != 0) return testing::report_skip("no file system can be mounted");
  if (platform::MemoryFile().folder)
    return testing::report_skip("the plain POSIX form has no files in memory");
  refuse(small + "bitexact verify s --command 'fake_decoder none {input} {output}'", 2, "is full");
  succeed(small + "bitexact verify s --command 'fake_decoder none {input} {output}' --command-output pipe");
}

TEST_CASE_METHOD(DecoderBox, "decoders lists what is found, the user's own descriptions included") {
  succeed("mkdir -p 'my dir' config/bitexact/decoders; ln -s \"$(command -v fake_decoder)\" 'my dir/dec'");
  write_file(*this / "my dir/board.toml", R"(version = 1
    codecs = ["hevc"]
    command = "./dec none {input} {output}"
    version_command = "echo board release 2.5 beta"
    version_marker = "release")");
  write_file(*this / "config/bitexact/decoders/jm.toml", "version = 1\ncommand = 'absent'");
  const std::string user = "BITEXACT_DECODERS='none:my dir' XDG_CONFIG_HOME=config bitexact ";
  CHECK(succeed(user + "decoders board") ==
        "name   state  version  codecs  notes\nboard  found  2.5      hevc\n");
  CHECK_THAT(succeed(user + "verify s --decoder board"), Contains("board 2.5: 1 pass"));
  CHECK_THAT(succeed(user + "decoders | grep ^jm"), Contains("absent: no such program"));
  CHECK(run(user + "decoders jm").code == 2);
  refuse(user + "verify s --decoder board --decoder 'my dir/board.toml'", 2, "two decoders are named board");

  write_file(*this / "my dir/bad.toml", "version = 1\n\ncommand = dec");
  succeed(user + "verify s --decoder board");
  refuse(user + "decoders bad board", 2, "my dir/bad.toml: line 3");
}

}  // namespace
}  // namespace bitexact
