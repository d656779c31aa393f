#include "conformance/suite/checksums.h"

#include <fmt/format.h>

#include "testing/catch.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

using Checksums = std::vector<Checksum>;

// Of "abc", from RFC 1321.
const std::string kMd5 = "900150983cd24fb0d6963f7d28e17f72";

Checksums parse(const char* form) { return parse_checksums(fmt::format(fmt::runtime(form), kMd5), "x.md5"); }

TEST_CASE("a checksum is read in the form of each tool") {
  for (const char* form : {"{}  a b.yuv\n", "{} *a b.yuv", "{} a b.yuv", "{}\t./out/a b.yuv",
                           R"(\{}  c\\a b.yuv)", "MD5 (a b.yuv) = {}", "MD5(/tmp/a b.yuv)= {}", "a b.yuv: {}",
                           R"("a b.yuv","{}")", "MD5   {}   C:\\out\\a b.yuv  ", "{}\u00a0\u00a0a b.yuv"}) {
    CAPTURE(form);
    Checksums found = parse(form);
    found.at(0).folder.clear();
    CHECK(found == Checksums{{kMd5, "a b.yuv", 1}});
  }
  for (const char* form : {"{}", " {} \r\n\r\n", "MD5={}", "900150983CD24FB0D6963F7D28E17F72",
                           "90 01 50 98 3c d2 4f b0 d6 96 3f 7d 28 e1 7f 72"}) {
    CAPTURE(form);
    CHECK(parse(form) == Checksums{{kMd5, "", 1}});
  }
}

TEST_CASE("comments, headings and names that look like an MD5 are not checksums") {
  CHECK(parse("# was ffffffffffffffffffffffffffffffff\r; note\rMD5 hash of a.yuv:\r{}\rDone.") ==
        Checksums{{kMd5, "", 4}});
  CHECK(parse("MD5 (ffffffffffffffffffffffffffffffff.yuv) = {}").at(0).md5 == kMd5);
  CHECK(parse("{0}  a.bit\r\n{0}  a.yuv\r\n") == Checksums{{kMd5, "a.bit", 1}, {kMd5, "a.yuv", 2}});
}

TEST_CASE("a checksum file opens however it was saved") {
  const testing::Sandbox box;
  box.succeed("printf abc > é.yuv; md5sum é.yuv > gnu; md5sum --tag é.yuv > bsd");
  for (const char* file : {"gnu", "bsd"})
    for (const char* saving :
         {"cat", R"(sed 's/$/\r/')", R"(printf '\357\273\277'; cat)", "iconv -f UTF-8 -t UTF-16",
          "iconv -f UTF-8 -t UTF-16LE", "iconv -f UTF-8 -t UTF-16BE", "iconv -f UTF-8 -t UTF-32"})
      CHECK(parse_checksums(box.succeed(fmt::format("({}) < {}", saving, file)), file) ==
            Checksums{{kMd5, "é.yuv", 1}});
}

TEST_CASE("what is nearly a checksum is refused with its line") {
  CHECK_THROWS_WITH(parse("{}  a.yuv\n900150983cd24fb0d6963f7d28e17f7  b.yuv"),
                    Contains("x.md5: line 2: 9001"));
  CHECK_THROWS_WITH(parse("{}  a.yuv\n9OO150983cd24fb0d6963f7d28e17f72  b.yuv"), Contains("line 2"));
  CHECK_THROWS_WITH(parse("{0}{0}  a.yuv"), Contains("SHA-256"));
  CHECK_THROWS_WITH(parse("\n<html>"), Contains("x.md5: line 2: no MD5"));
  CHECK_THROWS_WITH(parse(""), Contains("no MD5"));
}

}  // namespace
}  // namespace bitexact
