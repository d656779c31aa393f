#include <algorithm>
#include <catch2/catch.hpp>

#include "conformance/run/decoder.h"
#include "conformance/suite/vector.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

TEST_CASE("every shipped vector is strictly valid, has its suite's facts, and is confirmed from outside") {
  StreamOptions options;
  options.strict = true;
  for (const Vector& vector : find_vectors({shipped_vectors()})) {
    CAPTURE(vector.name);
    const SuiteEntry& entry = vector.entry.value();
    CHECK(md5_of_file(vector.path) == entry.stream_md5);
    if (entry.damage) continue;
    CHECK(examine(InputFile(vector.path).stream(), codec_of_file(vector.path), options) == entry.facts);
    CHECK(std::any_of(entry.confirmed_by.begin(), entry.confirmed_by.end(),
                      [](const Confirmation& by) { return by.decoder != kOwnDecoder; }));
  }
}

TEST_CASE("every shipped vector is what its command generates") {
  for (const Vector& vector : find_vectors({shipped_vectors()})) {
    CAPTURE(vector.name);
    const SuiteEntry& entry = vector.entry.value();
    if (entry.damage) continue;
    const testing::Sandbox box;
    box.succeed(entry.command);
    CHECK(md5_of_file(box / entry.file) == entry.stream_md5);
    CHECK(read_suite(box / kSuiteFile).at(0).features == entry.features);
  }
}

}  // namespace
}  // namespace bitexact
