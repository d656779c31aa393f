#include "conformance/report/formats.h"

namespace bitexact {
namespace {

enum class Ending { passed, failure, error, skipped };

struct TestCase {
  std::string name;
  Ending ending = Ending::passed;
  std::string type{};
  std::string message{};
  std::vector<std::string> lines{};
  std::vector<std::string> log{};
};

struct TestSuite {
  std::string name;
  std::string version{};
  std::vector<TestCase> cases{};
};

// A test fails exactly if it fails the run, so that a CI service agrees with the exit code.
TestCase test_case(const Judgement& run, const Result& result) {
  const Outcome& outcome = result.outcome;
  const Baseline& baseline = run.report.baseline;
  TestCase test{result.vector, Ending::passed, verdict_name(outcome.verdict), {}, lines_of(result, baseline),
                outcome.log};
  test.message = fmt::format("{}: {}", test.type, outcome.detail);
  if (const std::optional<Change> change = baseline.change(result)) {
    test.ending = Ending::failure;
    if (change->kind != Change::new_failure) {
      test.type = change->name();
      test.message = fmt::format("{}: {}", test.type, change->words);
    }
  } else if (outcome.verdict != Verdict::pass) {
    test.ending = Ending::skipped;
    if (const std::string standing = run.standing(result); !standing.empty())
      test.message.insert(0, standing + ' ');
  }
  return test;
}

std::vector<TestSuite> test_suites(const Judgement& run) {
  std::vector<TestSuite> suites;
  for (const ReportedDecoder& decoder : run.report.decoders) {
    TestSuite& suite = suites.emplace_back(TestSuite{decoder.name, decoder.version});
    for (const Result& result : run.report.findings.results)
      if (result.decoder == decoder.name) suite.cases.push_back(test_case(run, result));
    for (const Change& change : run.changes)
      if (change.decoder == decoder.name && !change.has_result())
        suite.cases.push_back({change.vector, Ending::failure, change.name(),
                               fmt::format("{}: {}", change.name(), change.words)});
  }
  TestSuite unchecked{"not checked"};
  for (const Obstacle& obstacle : run.report.findings.obstacles)
    unchecked.cases.push_back({obstacle.vector, Ending::error, "not-checked", obstacle.message});
  if (!run.refusal.empty()) unchecked.cases.push_back({"the run", Ending::error, "not-checked", run.refusal});
  if (!unchecked.cases.empty()) suites.push_back(unchecked);
  return suites;
}

std::string element(const TestSuite& suite, const TestCase& test) {
  const std::string start = fmt::format(R"(    <testcase classname="{}" name="{}")", markup_text(suite.name),
                                        markup_text(test.name));
  if (test.ending == Ending::passed) return start + "/>\n";
  const std::string body = markup_lines(test.lines);
  const std::string log =
      test.log.empty() ? "" : fmt::format("      <system-err>{}</system-err>\n", markup_lines(test.log));
  const char* tag = test.ending == Ending::failure ? "failure"
                    : test.ending == Ending::error ? "error"
                                                   : "skipped";
  const std::string type = test.ending == Ending::skipped ? "" : fmt::format(R"( type="{}")", test.type);
  const std::string message = markup_text(test.message);
  return fmt::format("{0}>\n      <{1}{2} message=\"{3}\">{4}</{1}>\n{5}    </testcase>\n", start, tag, type,
                     message, body.empty() ? message : body, log);
}

}  // namespace

std::string junit_report(const Judgement& run) {
  std::string body;
  size_t tests = 0;
  std::map<Ending, int> in_all;
  for (const TestSuite& suite : test_suites(run)) {
    std::map<Ending, int> endings;
    std::string cases;
    for (const TestCase& test : suite.cases) {
      ++endings[test.ending];
      ++in_all[test.ending];
      cases += element(suite, test);
    }
    tests += suite.cases.size();
    body +=
        fmt::format("  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\">\n",
                    markup_text(suite.name), suite.cases.size(), endings[Ending::failure],
                    endings[Ending::error], endings[Ending::skipped]);
    if (!suite.version.empty())
      body += fmt::format("    <properties><property name=\"version\" value=\"{}\"/></properties>\n",
                          markup_text(suite.version));
    body += cases + "  </testsuite>\n";
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<testsuites name=\"bitexact\" tests=\"{}\" failures=\"{}\" errors=\"{}\">\n{}</testsuites>\n",
      tests, in_all[Ending::failure], in_all[Ending::error], body);
}

}  // namespace bitexact
