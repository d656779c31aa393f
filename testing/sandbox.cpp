#include "testing/sandbox.h"

#include <fmt/format.h>

#include <algorithm>

#include "conformance/system/process.h"
#include "testing/catch.h"
#include "testing/folders.h"
#include "testing/skip.h"

namespace bitexact::testing {

Sandbox::Sandbox() {
  for (const char* name : {"work", "tmp"}) create_directory(root_.path() / name);
}

Ran Sandbox::run(const std::string& line) const {
  const char* script = R"(PATH="$1:$2:$PATH"; export TMPDIR="$PWD/tmp"; exec >out 2>err; cd work; eval "$3")";
  const ProcessResult process = run_process(
      {"/bin/sh", {"-c", script, "sh", in_build(), in_build("testing"), line}, root_.path(), 600});
  REQUIRE(process.ending == ProcessResult::Ending::exit);
  return {process.code, read_file(root_.path() / "out"), read_file(root_.path() / "err")};
}

std::string Sandbox::succeed(const std::string& line) const {
  const Ran ran = run(line);
  CAPTURE(line, ran.out, ran.err);
  REQUIRE(ran.code == 0);
  return ran.out;
}

void Sandbox::refuse(const std::string& line, int code, const std::string& words) const {
  const Ran ran = run(line);
  CAPTURE(line, ran.out, ran.err);
  CHECK(ran.code == code);
  CHECK(std::count(ran.err.begin(), ran.err.end(), '\n') == 1);
  CHECK_THAT(ran.err, Contains(words));
}

void Sandbox::script(const Path& name, const std::string& lines) const {
  make_folders((*this / name).parent_path());
  write_file(*this / name, "#!/bin/sh\n" + lines + '\n');
  permissions(*this / name, std::filesystem::perms::owner_all);
}

std::string Sandbox::ending_with(int code, const std::string& line) const {
  const Ran ran = run(line);
  CAPTURE(line, ran.out, ran.err);
  CHECK(ran.code == code);
  return ran.out + ran.err;
}

std::vector<std::string> Sandbox::files() const {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(*this / ""))
    names.push_back(entry.path().filename());
  std::sort(names.begin(), names.end());
  return names;
}

bool installed(const std::string& program) {
  const Path found = find_program(program);
  if (found.empty()) return report_skip(fmt::format("{} is not installed", program)), false;
  if (program != "ffmpeg") return true;
  // Some distributions build it without these. None has the encoders alone.
  static const std::string kEncoders = run_process({found, {"-hide_banner", "-encoders"}, {}}).output;
  const bool whole =
      kEncoders.find("libx264") != std::string::npos && kEncoders.find("libx265") != std::string::npos;
  if (!whole) report_skip("this FFmpeg lacks x264 or x265");
  return whole;
}

}  // namespace bitexact::testing
