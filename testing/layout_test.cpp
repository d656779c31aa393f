// Includes run one way. docs/architecture.md gives the order.
#include <algorithm>

#include "conformance/system/files.h"
#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/folders.h"

namespace bitexact {
namespace {

// A folder includes only itself and those before it.
constexpr std::string_view kFolderOrder[] = {"codec/bits/",
                                             "codec/cabac/",
                                             "codec/picture/",
                                             "codec/simd/",
                                             "codec/threads/",
                                             "codec/coder/",
                                             "codec/",
                                             "conformance/system/",
                                             "conformance/container/",
                                             "conformance/generate/",
                                             "conformance/suite/",
                                             "conformance/diagnose/",
                                             "conformance/run/",
                                             "conformance/report/",
                                             "conformance/reduce/",
                                             "conformance/coverage/",
                                             "conformance/gain/",
                                             "conformance/campaign/",
                                             "conformance/shipped/",
                                             "conformance/cli/",
                                             "testing/",
                                             "fuzz/",
                                             "property/",
                                             "benchmark/",
                                             "packaging/",
                                             "compatibility/",
                                             "examples/"};

// One that is not listed comes last.
const std::string_view* folder_of(std::string_view file) {
  return std::ranges::find_if(kFolderOrder,
                              [&](std::string_view folder) { return file.starts_with(folder); });
}

// A standard is known only to itself, and to the front doors that stand directly in codec/.
bool may_include_in_codec(const Path& file, std::string_view header) {
  for (const char* standard : {"codec/h264/", "codec/hevc/"})
    if (header.starts_with(standard))
      return file.parent_path() == "codec" || file.string().starts_with(standard);
  return true;
}

bool may_include(std::string_view file, std::string_view header) {
  if (header.find('/') == std::string_view::npos) return true;  // generated, or installed
  if (header.starts_with("testing/") && file.ends_with("_test.cpp")) return true;
  if (folder_of(file) == std::end(kFolderOrder) || folder_of(header) > folder_of(file)) return false;
  return !file.starts_with("codec/") || may_include_in_codec(file, header);
}

TEST_CASE("an include against the order of the folders is known for one") {
  CHECK(may_include("conformance/run/run.cpp", "conformance/suite/suite.h"));
  CHECK(may_include("codec/bits/nal_test.cpp", "testing/streams.h"));
  CHECK(may_include("codec/stream.cpp", "codec/hevc/syntax/parser.h"));
  CHECK(!may_include("conformance/suite/suite_test.cpp", "conformance/run/run.h"));
  CHECK(!may_include("conformance/run/run.cpp", "testing/streams.h"));
  CHECK(!may_include("conformance/run/run.cpp", "../cli/gate.h"));
  CHECK(!may_include("conformance/unlisted/a.cpp", "codec/stream.h"));
  CHECK(!may_include("codec/stream.cpp", "conformance/system/text.h"));
  CHECK(!may_include("codec/picture/hash.h", "codec/threads/crew.h"));
  CHECK(!may_include("codec/cabac/engine.h", "codec/hevc/syntax/parser.h"));
  CHECK(!may_include("codec/h264/syntax/parser.h", "codec/hevc/syntax/parser.h"));
}

TEST_CASE("includes run one way between the folders") {
  const Path root = testing::in_source();
  int includes = 0;
  for (const char* top : {"codec", "conformance", "testing", "fuzz", "property", "benchmark", "packaging",
                          "compatibility", "examples"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(root / top)) {
      const std::string file = entry.path().lexically_relative(root);
      if (!file.ends_with(".h") && !file.ends_with(".cpp")) continue;
      const std::string text = read_file(entry);
      for (const std::string_view line : lines_of(text)) {
        if (!line.starts_with("#include \"")) continue;
        ++includes;
        if (!may_include(file, split_at(line, '"')[1])) FAIL_CHECK(file << ": " << line);
      }
    }
  }
  CHECK(includes > 500);
}

}  // namespace
}  // namespace bitexact
