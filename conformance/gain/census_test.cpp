#include "conformance/gain/census.h"

#include <cmath>

#include "conformance/suite/vector.h"
#include "testing/catch.h"
#include "testing/sandbox.h"
#include "testing/shipped_vectors.h"

namespace bitexact {
namespace {

using testing::Sandbox;

double sum_of_parts(const Census& census) {
  double sum = 0;
  for (const auto& [name, bits] : census.bits) sum += bits;
  return sum;
}

TEST_CASE("the parts of a census are not negative, and add up to the slice bytes") {
  const std::vector<Vector> vectors = find_vectors({shipped_vectors()});
  for (size_t i = 0; i < vectors.size(); i += 3) {
    if (vectors[i].entry->damage) continue;
    CAPTURE(vectors[i].name);
    const Census census = take_census(vectors[i].path);
    CHECK(std::abs(sum_of_parts(census) - 8.0 * static_cast<double>(census.slice_bytes)) < 1e-4);
    for (const auto& [name, bits] : census.bits) CHECK(bits > -1e-6);
  }
}

TEST_CASE_METHOD(Sandbox, "bins cost what the arithmetic engine makes them cost") {
  const Path stream = testing::typical_first("hevc")[0].path;
  const Census census = take_census(stream);
  succeed(fmt::format("bitexact trace '{}' > trace", stream.string()));
  const auto count = [&](const char* line) {
    return std::stod(succeed(fmt::format("grep -c '{}' trace", line)));
  };

  // 9.3.4.3.4: a bypass bin halves the interval.
  CHECK(census.bits.at("coeff_sign_flag") == Approx(count(" coeff_sign_flag")).epsilon(1e-9));
  // 9.3.4.3.5: a 0 takes 2 from a range of 256 to 510. A 1 takes all of the range, but for one bit.
  const double zeros = count(" end_of_slice_segment_flag = 0");
  const double ones = count(" end_of_slice_segment_flag = 1");
  CHECK(census.bits.at("end_of_slice_segment_flag") >= zeros * std::log2(510.0 / 508) + 7 * ones);
  CHECK(census.bits.at("end_of_slice_segment_flag") <= zeros * std::log2(256.0 / 254) + 8 * ones);
  // Whole bits would not do.
  const double flags = census.bits.at("split_cu_flag");
  CHECK(std::abs(flags - std::round(flags)) > 1e-6);
}

TEST_CASE_METHOD(Sandbox, "slice bytes are those of the base layer's slices, without zero words") {
  if (!testing::installed("ffmpeg")) return;
  using namespace std::string_literals;
  const Path stream = testing::typical_first("hevc")[0].path;
  // FFmpeg picks the slices, and sed takes their start codes away.
  const int64_t expected = std::stoll(succeed(fmt::format(
      "ffmpeg -v error -f hevc -i '{}' -c copy -bsf:v filter_units=pass_types=0-21 -f hevc slices; "
      R"(od -An -v -tx1 slices | tr -d '\n' | sed -E 's/( 00){{2,}} 01//g' | wc -w)",
      stream.string())));
  CHECK(take_census(stream).slice_bytes == expected);

  const std::string second_layer = "\0\0\1\x02\x09\xff\xff\x80"s;
  const std::string reserved_type = "\0\0\1\x30\x01\xff\xff\x80"s;
  std::string bytes = read_file(stream);
  bytes.insert(bytes.rfind("\0\0\1\x50\x01"s), "\0\0\3\0\0\3"s);  // before the last picture's hash
  write_file(*this / "padded", bytes + second_layer + reserved_type);
  CHECK(take_census(*this / "padded").slice_bytes == expected);
}

TEST_CASE_METHOD(Sandbox, "the dominant sign's share is that of a count over the trace, in either spelling") {
  succeed(
      "bitexact generate --codec hevc --seed 1 --variant same-sign -o .; "
      "bitexact recode same-sign_0001.265 -o standard");
  const double expected = std::stod(succeed(R"(bitexact trace standard | awk '
    /^[a-z]/ { if (n > 1 && (skip || bypass)) { sum += (minus > n / 2 ? minus : n - minus) / n; blocks++ }
               n = minus = skip = 0 }
    /^coding_unit/ { bypass = 0 }
    $2 == "transform_skip_flag" { skip = $4 }
    $2 == "cu_transquant_bypass_flag" { bypass = $4 }
    $2 == "coeff_sign_flag" { n++; minus += $4 }
    END { printf "%.9f", sum / blocks }')"));
  for (const char* file : {"standard", "same-sign_0001.265"})
    CHECK(take_census(*this / file).statistics[Statistic::dominant_sign_share].value() == Approx(expected));
}

}  // namespace
}  // namespace bitexact
