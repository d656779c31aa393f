// No failing test can pass, or count as skipped.
#include "testing/skip.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/folders.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

TEST_CASE("skips", "[.]") { testing::report_skip("on purpose"); }

// As many failures as the code for a skip, since Catch2 2 would exit with their number.
TEST_CASE("skips and fails", "[.]") {
  testing::report_skip("on purpose");
  for (int i = 0; i < BITEXACT_SKIP_CODE; ++i) FAIL_CHECK("on purpose");
}

TEST_CASE_METHOD(testing::Sandbox, "a test that reports a skip and then fails has failed") {
  CHECK(run("tests skips").code == BITEXACT_SKIP_CODE);
  CHECK(run("tests 'skips and fails'").code == 1);
}

TEST_CASE_METHOD(testing::Sandbox, "CTest judges every test by its exit code") {
  // From a folder of its own, since CTest writes its logs where it runs.
  write_file(*this / "CTestTestfile.cmake", fmt::format("subdirs([[{}]])", testing::in_build().string()));
  const auto tests =
      nlohmann::json::parse(succeed(shell_word(BITEXACT_CTEST) + " --show-only=json-v1"))["tests"];
  CHECK(tests.size() > 300);
  for (const auto& test : tests) {
    for (const auto& property : test["properties"]) {
      const std::string name = property["name"];
      CAPTURE(test["name"].dump());
      CHECK((name != "SKIP_REGULAR_EXPRESSION" && name != "PASS_REGULAR_EXPRESSION" && name != "DISABLED"));
      if (name == "SKIP_RETURN_CODE") CHECK(property["value"] == BITEXACT_SKIP_CODE);
    }
  }
}

}  // namespace
}  // namespace bitexact
