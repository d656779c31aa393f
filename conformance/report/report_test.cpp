#include <random>

#include "conformance/report/formats.h"
#include "conformance/system/lists.h"
#include "testing/catch.h"

namespace bitexact {
namespace {

using Features = std::vector<std::string>;

// Each vector has each of the features f0 to f19 by the toss of a coin.
RunReport random_run(int vectors, unsigned seed, const std::function<bool(const Features&)>& fails) {
  std::mt19937 random(seed);
  RunReport report;
  report.decoders = {{"d", ""}};
  for (int i = 0; i < vectors; ++i) {
    ReportedVector& vector = report.vectors.emplace_back(ReportedVector{fmt::format("v{}", i), "hevc", {}});
    for (int feature = 0; feature < 20; ++feature)
      if (random() % 2 == 0) vector.features.push_back(fmt::format("f{}", feature));
    report.findings.results.push_back(
        {"d", vector.name, {fails(vector.features) ? Verdict::mismatch : Verdict::pass, "wrong"}});
  }
  return report;
}

bool has(const Features& features, const std::string& feature) { return contains(features, feature); }

std::set<std::set<std::string>> suspects_of(const RunReport& report) {
  std::set<std::set<std::string>> found;
  for (const Suspect& suspect : find_suspects(report))
    if (!suspect.may_be_chance) found.emplace(suspect.features.begin(), suspect.features.end());
  return found;
}

TEST_CASE("the features behind a run's failures are named: one, a pair, or one of several") {
  using Found = std::set<std::set<std::string>>;
  CHECK(suspects_of(random_run(60, 1, [](const Features& f) { return has(f, "f3"); })) == Found{{"f3"}});
  const auto pair = [](const Features& f) { return has(f, "f3") && has(f, "f7"); };
  CHECK(suspects_of(random_run(100, 2, pair)) == Found{{std::string("f3"), std::string("f7")}});
  const auto either = [](const Features& f) { return has(f, "f3") || has(f, "f7"); };
  CHECK(suspects_of(random_run(100, 3, either)) == Found{{"f3"}, {"f7"}});
}

TEST_CASE("failures that have nothing to do with features seldom get a suspect") {
  int accused = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    std::mt19937 random(1000 + seed);
    accused +=
        suspects_of(random_run(80, seed, [&](const Features&) { return random() % 2 == 0; })).empty() ? 0 : 1;
  }
  CHECK(accused <= 4);
  CHECK(find_suspects(random_run(50, 1, [](const Features&) { return true; })).empty());
}

TEST_CASE("a small run names what its failures share, and says that it may be chance") {
  RunReport report = random_run(3, 1, [](const Features&) { return true; });
  for (ReportedVector& vector : report.vectors) vector.features = {"cabac", "pcm"};
  report.vectors[2].features = {"cabac"};
  report.findings.results[2].outcome = {};
  const std::vector<Suspect> suspects = find_suspects(report);
  REQUIRE(suspects.size() == 1);
  CHECK(suspects[0].words() ==
        "hevc with pcm: 2 of 2 vectors fail, and 0 of the other 1; too few to rule out chance");
}

TEST_CASE("the reports of 10,000 failures stay of a usable size, and the page names them all") {
  RunReport report = random_run(10000, 1, [](const Features&) { return true; });
  for (Result& result : report.findings.results) result.outcome.diagnosis.notes = {std::string(300, 'x')};
  const Judgement run(report);
  const std::string page = html_report(run);
  CHECK(page.size() < 1000000);
  CHECK(page.find("v9999") != std::string::npos);
  const std::string markdown = markdown_report(run);
  CHECK(markdown.size() < 1000000);
  CHECK(markdown.ends_with(" more.\n"));
}

}  // namespace
}  // namespace bitexact
