#include <fmt/format.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include "testing/catch.h"
#include "testing/folders.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

using testing::Ran;

// Holds the suite s, with the vectors of seeds 1 to 5, and the decoder ./d. It swaps the chroma of the
// vectors whose numbers are in the file `swapped`, and gets one sample wrong in those in `flipped`.
struct GateBox : testing::Sandbox {
  GateBox() {
    succeed("bitexact generate --codec hevc --profile main-still-picture --seed 1 --count 5 -o s");
    write_file(*this / "d", R"(#!/bin/sh
number=$(basename "$1" .265 | tail -c 2)
grep -qs "$number" swapped && exec faulty_decoder swapped "$@"
grep -qs "$number" flipped && exec fake_decoder none "$@" 0 0 1 1
exec fake_decoder none "$@"
)");
    succeed("chmod +x d");
  }

  static std::string verify(const std::string& arguments) {
    return "bitexact verify s --command './d {input} {output}' " + arguments;
  }
  static std::string reports(const char* name) {
    return fmt::format(" --report {0}.json --report {0}.xml --report {0}.md --report {0}.html", name);
  }
  std::string text(const std::string& file) const { return read_file(*this / file); }

  // A known failure, a new one, a fixed one, a changed one, a pass and a vanished one.
  void arrange_changes() const {
    std::string entries;
    for (const auto& [number, verdict] :
         {std::pair{1, "mismatch"}, {3, "mismatch"}, {4, "crash"}, {9, "error"}})
      entries += fmt::format(
          R"({}{{"decoder": "command", "vector": "s/main-still-picture_000{}", "verdict": "{}", "note": "n{}"}})",
          number > 1 ? "," : "", number, verdict, number);
    write_file(*this / "b",
               R"({"format": "bitexact-baseline", "version": 1, "known_failures": [)" + entries + "]}");
    succeed("echo 12 > flipped; echo 4 > swapped");
  }

  void run_shards(int count, const std::string& arguments) const {
    succeed("rm -f shard-*");
    for (int k = 1; k <= count; ++k)
      run(verify(fmt::format("{} --shard {}/{} --report shard-{}.json", arguments, k, count, k)));
  }

  int check_merge_equals_whole(int count, const std::string& arguments,
                               const std::string& merge_arguments = "") const {
    const Ran whole = run(verify(arguments + " " + merge_arguments + reports("whole")));
    run_shards(count, arguments);
    const Ran merged = run("bitexact merge $(ls -r shard-*.json) " + merge_arguments + reports("merged"));
    CAPTURE(count, arguments, merged.err);
    CHECK(merged.code == whole.code);
    CHECK(merged.out == whole.out);
    for (const std::string extension : {".json", ".xml", ".md", ".html"})
      CHECK(text("merged" + extension) == text("whole" + extension));
    return merged.code;
  }
};

TEST_CASE_METHOD(GateBox, "every report agrees with the exit code on what fails the run") {
  arrange_changes();
  CHECK(run(verify("--baseline b" + reports("r"))).code == 1);
  const auto json = nlohmann::json::parse(text("r.json"));
  CHECK(json["version"] == 1);
  CHECK(json["exit_code"] == 1);
  std::string changes;
  for (const auto& change : json["changes"]) changes += change["change"].get<std::string>() + " ";
  CHECK(changes == "new fixed changed vanished ");
  CHECK(json["results"][0]["baseline"] == "known");
  CHECK(json["results"][1]["wrong_sample"]["x"] == 1);
  CHECK(json["results"][3]["false_alarms"][0] == "swapped-chroma");
  CHECK_THAT(text("r.xml"),
             Contains(R"(tests="6" failures="4" errors="0" skipped="1")") && Contains(R"(type="vanished")"));
  for (const char* file : {"r.md", "r.html"})
    CHECK_THAT(text(file), Contains("Failed: 4 changes from the baseline") && Contains("note: n1") &&
                               Contains("vanished"));

  succeed(verify("--baseline b --update-baseline" + reports("r")));
  CHECK_THAT(text("r.xml"), Contains(R"(tests="5" failures="0" errors="0" skipped="3")"));
  CHECK_THAT(text("r.md"), Contains("Passed, with 3 known failures"));
}

TEST_CASE_METHOD(GateBox, "merged shards equal the unsharded run") {
  CHECK(check_merge_equals_whole(7, "") == 0);  // two shards are empty
  arrange_changes();
  CHECK(check_merge_equals_whole(2, "--decoder bitexact --baseline b") == 1);
  CHECK(check_merge_equals_whole(3, "--only '*[159]'", "--baseline b") == 1);
  CHECK_THAT(text("merged.md"), Contains("1 change"));
  succeed("rm s/*2.265");
  CHECK(check_merge_equals_whole(3, "--baseline b") == 2);
}

TEST_CASE_METHOD(GateBox,
                 "no shard takes another's known failures for vanished, and merge updates the baseline") {
  arrange_changes();
  refuse(verify("--shard 1/2 --baseline b --update-baseline"), 2, "give it to merge");
  run_shards(2, "--baseline b");
  succeed("cp b c; bitexact merge shard-*.json --baseline c --update-baseline");
  succeed(verify("--baseline b --update-baseline"));
  CHECK(text("c") == text("b"));
  for (const char* shard : {"1/3", "2/3", "3/3"}) succeed(verify("--baseline b --shard ") + shard);
}

TEST_CASE_METHOD(GateBox, "merge refuses a missing, doubled, foreign or cut shard") {
  arrange_changes();
  run_shards(2, "");
  const auto refused = [&](const std::string& files, const std::string& words) {
    refuse("bitexact merge --report all.xml " + files, 2, words);
  };
  refused("", "no report");
  refused("shard-1.json", "1 shard missing: 2/2");
  refused("shard-1.json shard-2.json shard-2.json", "shard 2/2 is doubled");
  refused("shard-1.json b", "b: ");
  for (const auto& [arguments, words] : {std::pair{"--shard 2/3", "not of one run"},
                                         {"--shard 2/2 --only '*[1-4]'", "vectors differ"},
                                         {"--shard 2/2 --decoder bitexact", "decoders"},
                                         {"--shard 2/2 --baseline b", "baselines differ"}}) {
    run(verify(arguments) + " --report other.json");
    refused("shard-1.json other.json", words);
  }
  run("bitexact verify s --command 'fake_decoder none {input} {output}' --shard 2/2 --report other.json");
  refused("shard-1.json other.json", "commands, differ");
  for (const auto& [list, words] :
       {std::pair{"results", "has no verdict"}, {"vectors", "shard 2/2 of this run has 2"}}) {
    auto cut = nlohmann::json::parse(text("shard-2.json"));
    cut[list].erase(0);
    write_file(*this / "other.json", cut.dump());
    refused("shard-1.json other.json", words);
  }
  succeed(R"(sed 's/"version": 1/"version": 2/' shard-2.json > other.json)");
  refused("shard-1.json other.json", "version 2");
  CHECK(!exists(*this / "all.xml"));
}

TEST_CASE_METHOD(GateBox,
                 "a report that cannot be written is refused before the run, and damages no earlier file") {
  arrange_changes();
  refuse(verify("--report r.txt"), 2, "must end in");
  refuse(verify("--report absent/r.xml"), 2, "absent/r.xml: cannot write");
  refuse("cp b b.json;" + verify("--baseline b.json --report ./b.json"), 2, "would replace");
  refuse(verify("--report s/suite.json"), 2, "would replace");
  succeed("echo old | tee r.xml r.html");
  const std::vector<std::string> before = files();
  const std::string baseline = text("b");
  // With a limit on the size of files, the first report fits and the second does not.
  run_shards(1, "");
  const Ran full = run("ulimit -f 8; bitexact merge shard-1.json --report r.xml --report r.html");
  CHECK(full.code == 2);
  CHECK_THAT(full.err, Contains("r.html: cannot write"));
  CHECK(run("ulimit -f 0; bitexact merge shard-1.json --baseline b --update-baseline >/dev/null").code == 2);
  const Ran interrupted =
      run("rm shard-1.json; bitexact verify s --baseline b --update-baseline --report r.xml --report r.html "
          "--command 'fake_decoder hang {input} {output}' & until [ -s pids ]; do sleep 0.01; done; kill $!; "
          "wait $!; code=$?; rm pids; exit $code");
  CHECK(interrupted.code == 128 + 15);
  CHECK(text("r.xml") + text("r.html") == "old\nold\n");
  CHECK(text("b") == baseline);
  CHECK(files() == before);
}

TEST_CASE_METHOD(GateBox, "no command's report replaces a file that the command reads") {
  succeed(
      "mkdir all raw; mv s all; cp all/s/*1.265 raw/a.265; md5sum raw/a.265 > raw/a_md5.txt; cp raw/a.265 "
      "b.txt;"
      "ln -s all/s/suite.json link.json; mkdir copy; cp -r all raw b.txt copy");
  for (const std::string command : {"verify", "coverage", "gain --variant same-sign"}) {
    const auto refused = [&](const char* arguments) {
      refuse(fmt::format("bitexact {} {}", command, arguments), 2,
             "would replace a file that this run reads");
    };
    refused("all --report all/s/suite.json");
    refused("all/s/suite.json --report link.json");
    if (command == "verify") continue;  // it writes no .txt
    refused("raw --report raw/a_md5.txt");
    refused("b.txt --report ./b.txt");
  }
  refuse("bitexact verify all --baseline new.json --update-baseline --report ./new.json", 2, "would replace");
  succeed("diff -r all copy/all && diff -r raw copy/raw && cmp b.txt copy/b.txt");
}

TEST_CASE_METHOD(GateBox, "a report may be a named pipe") {
  for (const char* command : {"verify", "coverage", "gain --variant same-sign"})
    CHECK_THAT(
        succeed(fmt::format("rm -f r.json; mkfifo r.json; timeout 60 bitexact {} s/*1.265 --report r.json "
                            "> /dev/null & cat r.json; wait $!",
                            command)),
        Contains(R"("format": "bitexact-)"));
}

// Holds the reports of a run whose names and messages try to be markup.
struct MarkupBox : GateBox {
  MarkupBox() {
    create_directory(*this / "odd");
    copy_file(*this / "s/main-still-picture_0001.265",
              *this / "odd/<img src=x> & \"a\" | *b* [c](d) `e`\x01\xff\n\xef\xbf\xbf.265");
    copy_file(*this / "s/main-still-picture_0002.265", *this / "odd/2.265");
    write_file(*this / "d", R"(case $1 in */2.265) exec fake_decoder none "$@" 0 0 1 1;; esac
printf '</pre><script>alert(1)</script> ]]> \033[1m \377 \\| http://a.example _f_ ~~g~~' >&2; exit 1)");
    CHECK(run("bitexact verify odd --command 'sh d {input} {output}'" + reports("r")).code == 1);
  }

  static constexpr const char* kName = R"(<img src=x> & "a" | *b* [c](d) `e`\x01\xff\x0a)";
  static constexpr const char* kMessage =
      R"(</pre><script>alert(1)</script> ]]> \x1b[1m \xff \| http://a.example _f_ ~~g~~)";
};

TEST_CASE_METHOD(MarkupBox, "names and decoder output stay text in JSON, XML and Markdown") {
  CHECK_THAT(nlohmann::json::parse(text("r.json"))["results"][1]["detail"].get<std::string>(),
             Contains(kMessage));
  if (!testing::installed("xmllint") || !testing::installed("cmark-gfm")) return;
  CHECK_THAT(succeed("xmllint --xpath 'string(//testcase[2]/@name)' r.xml"), Contains(kName));
  CHECK_THAT(succeed("xmllint --xpath 'string(//testcase[2]/failure)' r.xml"), Contains(kMessage));
  succeed(
      "(echo '<a>'; cmark-gfm --unsafe -e table -e autolink -e strikethrough r.md | sed 's/<br>//g'; echo "
      "'</a>') > md.xml");
  CHECK_THAT(succeed("xmllint --xpath 'string(//table[last()]//tr[2]/td[3])' md.xml"), Contains(kName));
  CHECK_THAT(succeed("xmllint --xpath 'string(//table[last()]//tr[2]/td[4])' md.xml"), Contains(kMessage));
  CHECK_THAT(succeed("xmllint --xpath 'count(//td/*)' md.xml"), StartsWith("0"));
}

TEST_CASE_METHOD(MarkupBox, "Chromium shows the page's images, and its names and messages as text") {
  if (!testing::installed("chromium")) return;
  write_file(*this / "probe.html",
             R"(<meta charset="utf-8"><iframe src="r.html"></iframe><script>onload = () => {
  const page = frames[0].document;
  const shown = [...page.images].slice(0, 3).filter(image => image.naturalWidth > 0).map(image => image.alt);
  const strangers = page.querySelectorAll('script, img:not([src^="data:image/png"]), link').length;
  document.body.innerHTML = '<xmp></xmp>';
  document.body.firstChild.textContent = `images: ${shown}; strangers: ${strangers}\n${page.body.innerText}`;
}</script>)");
  const std::string seen =
      succeed(fmt::format("HOME=$PWD chromium --headless {} --disable-gpu --disable-quic --no-first-run "
                          "--disable-background-networking "
                          "--disable-component-update --disable-sync --user-data-dir=profile "
                          "--allow-file-access-from-files --dump-dom \"file://$PWD/probe.html\"",
                          geteuid() == 0 ? "--no-sandbox" : ""));
  CHECK_THAT(seen, Contains("images: expected,actual,difference; strangers: 0") && Contains(kName) &&
                       Contains(kMessage));
}

TEST_CASE_METHOD(GateBox, "the CTest example gates a decoder") {
  succeed(
      fmt::format("echo 2 > flipped; cmake -S '{}/examples/ctest' -B . -DDECODER=$PWD/d -DVECTORS=$PWD/s "
                  "-DBASELINE=$PWD/b $(command -v make > /dev/null || echo -G Ninja) "
                  "&& cmake --build . --target update-baseline && ctest --no-tests=error",
                  testing::in_source().string()));
  CHECK(run("echo 23 > flipped; ctest").code != 0);
  CHECK_THAT(text("conformance.xml"), Contains(R"(failures="1")"));
}

TEST_CASE_METHOD(GateBox, "the bitexact lines of the examples for CI services gate a decoder") {
  const char* example = GENERATE("github-actions.yml", "gitlab-ci.yml");
  const std::string pipeline = fmt::format(
      R"sh(set -e; rm -f shard-*; line() {{ sed -n "s/^[ -]*\(bitexact $1 \)/\1/p" '{}/examples/{}'; }}
VECTORS=s DECODER='./d {{input}} {{output}}' CI_NODE_TOTAL=4
for SHARD in 1 2 3 4; do CI_NODE_INDEX=$SHARD; eval "$(line verify)"; done; eval "$(line merge)")sh",
      testing::in_source().string(), example);
  succeed("echo 2 > flipped;" + verify("--baseline known.json --update-baseline"));
  succeed(pipeline);
  CHECK(run("echo 23 > flipped;" + pipeline).code == 1);
  CHECK_THAT(text("conformance.xml"), Contains(R"(failures="1")"));
}

}  // namespace
}  // namespace bitexact
