#include "conformance/run/command_template.h"

#include "testing/catch.h"

namespace bitexact {
namespace {

using Words = std::vector<std::string>;

TEST_CASE("a template splits at blanks, and quotes hold words together") {
  CHECK(split_words("  tool\t-i {input}\n") == Words{"tool", "-i", "{input}"});
  CHECK(split_words(R"('my tool' "a 'b' \"c\" \d" e\ f '' x'|'y)") ==
        Words{"my tool", R"(a 'b' "c" \d)", "e f", "", "x|y"});
  CHECK(split_words("tool $HOME *.265 `id` a;b") == Words{"tool", "$HOME", "*.265", "`id`", "a;b"});
}

TEST_CASE("a template that was meant for a shell is refused") {
  CHECK_THROWS_WITH(split_words("tool 'open"), Contains("not closed"));
  for (const char* line : {"tool {input} >{output}", "tool | other", "tool && other"})
    CHECK_THROWS_WITH(split_words(line), Contains("sh -c"));
}

TEST_CASE("what fills a template is neither split nor filled again") {
  CHECK(filled_in({"-i={input}", "{output}", "${other}{"}, {{"input", "a b {output}"}, {"output", "o"}}) ==
        Words{"-i=a b {output}", "o", "${other}{"});
}

}  // namespace
}  // namespace bitexact
