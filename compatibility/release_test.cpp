// What was written against a release keeps working, and what it stored still opens. The first release's own
// program made everything in release-1/, so nothing there is ever made again or mended.
#include <nlohmann/json.hpp>

#include "conformance/suite/json_file.h"
#include "conformance/system/md5.h"
#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/folders.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

// A copy of the stored files.
struct ReleaseBox : testing::Sandbox {
  ReleaseBox() { succeed("cp -R " + shell_word(testing::in_source("compatibility/release-1/.")) + " ."); }

  // The words of each line that is no comment. The last of the `count` is the rest of the line.
  std::vector<std::vector<std::string>> rows(const char* file, size_t count) const {
    std::vector<std::vector<std::string>> table;
    const std::string text = read_file(*this / file);
    for (const std::string_view line : lines_of(text)) {
      if (line.starts_with('#')) continue;
      std::vector<std::string>& row = table.emplace_back(split_at(line, ' '));
      row.at(count - 1) = joined({row.begin() + static_cast<int>(count) - 1, row.end()}, " ");
      row.resize(count);
    }
    REQUIRE(table.size() > 10);
    return table;
  }

  Json json(const char* file) const { return read_json(*this / file); }
};

// Today's document may have more keys, and a later version. The values of the keys in `free` may differ.
void check_holds(const Json& today, const Json& stored, const std::vector<std::string>& free) {
  const Json now = today.flatten();
  const Json then = stored.flatten();
  for (const auto& item : then.items()) {
    CAPTURE(item.key());
    const auto is_free = [&](const std::string& key) { return item.key().find(key) != std::string::npos; };
    if (item.key() == "/version" || std::ranges::any_of(free, is_free)) continue;
    CHECK(now.value(item.key(), Json("absent")).dump() == item.value().dump());
  }
  for (const auto& item : stored.items()) CHECK(today.contains(item.key()));
}

TEST_CASE_METHOD(ReleaseBox, "release 1: each call gives the exit code and the output that it gave") {
  for (const auto& row : rows("calls", 3)) {
    const testing::Ran ran = run(row[2]);
    CAPTURE(row[2], ran.err);
    CHECK(std::to_string(ran.code) == row[0]);
    if (row[1] != "-") CHECK(md5_of(ran.out) == row[1]);
  }
}

// In `flags`, an option that takes a value ends in "=". Help is given only if all before it parses.
TEST_CASE_METHOD(ReleaseBox, "release 1: each command still has its options") {
  for (const auto& row : rows("flags", 2)) {
    const std::string help = replaced(succeed("bitexact " + row[0] + " --help"), ",", " ");
    for (const std::string& flag : split_at(row[1], ' ')) {
      const std::string name(trimmed(flag, "="));
      CAPTURE(row[0], name);
      CHECK((help.find(' ' + name + ' ') != std::string::npos ||
             help.find(' ' + name + '\n') != std::string::npos));
      CHECK(run(fmt::format("bitexact {} --help {}", row[0], name)).code == (flag.ends_with('=') ? 2 : 0));
    }
  }
}

TEST_CASE_METHOD(ReleaseBox, "release 1: equal arguments to generate give equal bytes", "[repeats]") {
  for (const auto& row : rows("generated", 2)) {
    CAPTURE(row[1]);
    CHECK(md5_of(succeed("rm -rf new; bitexact generate -j 1 -o new " + row[1] +
                         " >/dev/null && export LC_ALL=C && cat new/*.26?")) == row[0]);
  }
}

TEST_CASE_METHOD(ReleaseBox, "release 1: each vector keeps its name and its bytes") {
  for (const auto& row : rows("vectors.md5", 3)) {
    CAPTURE(row[2]);
    CHECK(md5_of_file(testing::in_source("vectors") / row[2]) == row[0]);
  }
}

TEST_CASE_METHOD(ReleaseBox, "release 1: a suite grows, and loses nothing") {
  const Json stored = json("suite/suite.json");
  succeed("bitexact generate --codec hevc --seed 3 -o suite");
  check_holds(json("suite/suite.json"), stored, {});
  CHECK_THAT(succeed("bitexact verify suite"), EndsWith(": 13 pass\n"));
}

TEST_CASE_METHOD(ReleaseBox, "release 1: each description opens") {
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(*this / "decoders")) {
    const testing::Ran ran = run("bitexact decoders " + shell_word(file.path()));
    CHECK(ran.err.empty());
    CHECK_THAT(ran.out, Contains('\n' + file.path().stem().string() + ' '));
    ++count;
  }
  CHECK(count == 12);
}

TEST_CASE_METHOD(ReleaseBox, "release 1: a campaign goes on") {
  const std::string call =
      "bitexact campaign --codec hevc --profile main --size 32x32..96x96 --pictures 1 --tries 5 ";
  const std::string journal = read_file(*this / "campaign/seeds.jsonl");
  const testing::Ran ran = run(call + "--decoder flawed.toml --seeds 1..8 -o campaign");
  CAPTURE(ran.err);
  CHECK(ran.code == 1);
  CHECK_THAT(ran.out, Contains("flawed: 8 seeds") && Contains("1 likely cause"));
  CHECK_THAT(read_file(*this / "campaign/seeds.jsonl"), StartsWith(journal));
  CHECK_THAT(
      succeed(call + "--command 'bitexact decode {input} -o {output}' --seeds 1..3 -o command-campaign"),
      Contains("3 seeds: 3 pass"));
}

TEST_CASE_METHOD(ReleaseBox, "release 1: reports are read whole, and written with all their keys") {
  succeed("bitexact merge shard-1.json shard-2.json --report merged.json");
  check_holds(json("merged.json"), json("run.json"), {});

  succeed(
      "bitexact verify suite --decoder flawed.toml --command 'false {input} {output}' "
      "--baseline baseline.json --report new.json");
  check_holds(json("new.json"), json("run.json"), {"/detail", "/notes", "/run/decoders_md5"});

  succeed("bitexact gain suite/main_b8f747_0001.265 --variant sig-position --report new.json");
  check_holds(json("new.json"), json("gain.json"), {"seconds", "time_ratio", "/bits/"});

  succeed("bitexact coverage " + shell_word(testing::in_source("vectors/hevc")) +
          " --profile main --only 'main_00*' --report new.json");
  check_holds(json("new.json"), json("coverage.json"), {});
}

TEST_CASE_METHOD(ReleaseBox, "release 1: a trace has every line that it had") {
  const auto [file, arguments] = GENERATE(table<const char*, const char*>(
      {{"trace-h264.jsonl", "hashed.264 --bins"}, {"trace-hevc.jsonl", "small.265"}}));
  CHECK(md5_of(succeed(fmt::format("bitexact trace --json {}", arguments))) == md5_of_file(*this / file));
}

}  // namespace
}  // namespace bitexact
