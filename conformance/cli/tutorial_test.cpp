// Runs the commands of docs/tutorial.md, and holds them to what the page shows.

#include "conformance/suite/suite.h"
#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/folders.h"
#include "testing/sandbox.h"
#include "testing/skip.h"

namespace bitexact {
namespace {

struct TutorialStep {
  std::string command;
  std::string shown{};  // its standard output and error
};

// In a console block, a command starts with "$ ", and goes on after a backslash.
std::vector<TutorialStep> steps_of(std::string_view page) {
  std::vector<TutorialStep> steps;
  bool in_block = false;
  for (const std::string_view line : lines_of(page)) {
    if (line.starts_with("```"))
      in_block = line == "```console";
    else if (!in_block)
      continue;
    else if (line.starts_with("$ "))
      steps.push_back({std::string(line.substr(2))});
    else if (TutorialStep& step = steps.at(steps.size() - 1); step.command.ends_with('\\'))
      step.command.append("\n").append(line);
    else
      step.shown.append(line).append("\n");
  }
  return steps;
}

// "..." in `shown` stands for any text.
bool is_shown_as(std::string_view text, std::string_view shown) {
  const size_t gap = shown.find("...");
  if (gap == std::string_view::npos) return text == shown;
  if (!text.starts_with(shown.substr(0, gap))) return false;
  for (size_t end = gap; end <= text.size(); ++end)
    if (is_shown_as(text.substr(end), shown.substr(gap + 3))) return true;
  return false;
}

// Asked without `verify`, so that a fault of ours cannot turn the test into a skip.
bool libde265_has_the_fault(const testing::Sandbox& box) {
  const Path findings = testing::in_source("findings");
  const std::vector<SuiteEntry> entries = read_suite(findings / kSuiteFile);
  const auto finding = std::ranges::find(entries, "libde265-weighted-equal-motion.265", &SuiteEntry::file);
  REQUIRE(finding != entries.end());
  box.succeed("libde265-dec265 -q -o probe.yuv " + shell_word(findings / finding->file));
  return md5_of_file(box / "probe.yuv") != finding->facts.output_md5;
}

TEST_CASE("only dots in the tutorial stand for other text") {
  CHECK(is_shown_as("a 12: b\nc\n", "a ...: b\n..."));
  CHECK(!is_shown_as("a 12: b\nc\n", "a ...: b\n"));
  CHECK(!is_shown_as("a 12: b\n", "a 1: b\n"));
  CHECK(!is_shown_as("", "a..."));
}

TEST_CASE_METHOD(testing::Sandbox, "the tutorial's commands print what it shows") {
  if (!testing::installed("libde265-dec265") || !testing::installed("ffmpeg")) return;
  if (!libde265_has_the_fault(*this))
    return testing::report_skip("this libde265 does not have the tutorial's fault");
  create_directory_symlink(testing::in_source("vectors"), *this / "vectors");
  const std::vector<TutorialStep> steps = steps_of(read_file(testing::in_source("docs/tutorial.md")));
  REQUIRE(steps.size() >= 6);
  for (size_t i = 0; i < steps.size(); ++i) {
    const std::string command = steps[i].command;
    const std::string shown = replaced(steps[i].shown, "libde265 1.0.11:", "libde265 ...:");
    const testing::Ran ran = run("exec 2>&1; " + command);
    CAPTURE(command, shown, ran.out);
    CHECK(is_shown_as(ran.out, shown));
    const bool code_is_shown = i + 1 < steps.size() && steps[i + 1].command == "echo $?";
    CHECK(ran.code == (code_is_shown ? std::stoi(steps[++i].shown) : 0));
  }
}

}  // namespace
}  // namespace bitexact
