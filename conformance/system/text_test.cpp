#include "conformance/system/text.h"

#include "conformance/system/table.h"
#include "testing/catch.h"

namespace bitexact {
namespace {

TEST_CASE("a name from outside stays one line of UTF-8") {
  CHECK(one_line("a\nb\x1b é 日本 \xe9 \xc0\x80 \xed\xa0\x80") ==
        R"(a\x0ab\x1b é 日本 \xe9 \xc0\x80 \xed\xa0\x80)");
}

TEST_CASE("a decimal number is the whole of its text, and fits its type") {
  CHECK(decimal<int>("010") == 10);
  CHECK(decimal<int>("-3") == -3);
  for (const char* text : {"", " 1", "1 ", "+1", "0x1", "1.0", "2147483648"}) CHECK(!decimal<int>(text));
}

TEST_CASE("a column is as wide as its cells are when printed") {
  const Table rows{{"a", "b", ""}, {"é\t", "100", "c"}};
  CHECK(in_columns(rows, Align::left) == "a      b\né\\x09  100  c\n");
  CHECK(in_columns(rows, Align::right) == "a        b\né\\x09  100  c\n");
}

}  // namespace
}  // namespace bitexact
