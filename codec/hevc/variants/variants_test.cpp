
#include "codec/coder/reader.h"
#include "codec/coder/writer.h"
#include "codec/hevc/syntax/residual_coding.h"
#include "testing/catch.h"
#include "testing/variant_examples.h"

namespace bitexact::hevc {
namespace {

// What the steps of the residual syntax need around them.
template <class Coder>
struct Surroundings {
  Surroundings(Coder& coder, Variants variants)
      : segment{{}, {}, {std::make_shared<Sps>(), std::make_shared<Pps>()}, variants},
        syntax(coder, segment, state, tree) {}

  SliceSegment segment;
  SyntaxState state;
  CodingTree tree;
  TreeSyntax<Coder> syntax;
};

TEST_CASE("the sig- variants pick the contexts of the worked examples") {
  const std::string name = GENERATE("sig-template", "sig-template-full", "sig-position");
  for (const auto& example : testing::variant_examples(name)) {
    const int size = example["size"];
    const std::vector<std::string> rows = example["significant_rows"];
    const auto coded = [&](int xS, int yS) {
      bool any = false;
      for (int y = 4 * yS; y < std::min(4 * yS + 4, size) && 4 * xS < size; ++y)
        any = any || rows[y].substr(4 * xS, 4) != "0000";
      return int{any};
    };
    Diagnostics diagnostics;
    Writer writer(diagnostics);
    Surroundings around(writer, Variants::parse(name));
    const TransformBlock b{floor_log2(size), example["chroma"]};
    VariantSteps steps;
    std::vector contexts(size, std::vector<int>(size));
    SubBlock sb;
    for (sb.i = size * size / 16 - 1; sb.i >= 0; --sb.i) {
      sb.xS = coefficient_at(b, 16 * sb.i, 0).x / 4;
      sb.yS = coefficient_at(b, 16 * sb.i, 0).y / 4;
      sb.prevCsbf = coded(sb.xS + 1, sb.yS) + 2 * coded(sb.xS, sb.yS + 1);
      steps.with_sig_contexts(around.syntax, b, sb, [&](auto rule) {
        for (int n = 15; n >= 0; --n) {
          const Coefficient place = coefficient_at(b, 16 * sb.i + n, 0);
          contexts[place.y][place.x] = rule.at(n);
          rule.note(n, rows[place.y][place.x] == '1');
        }
      });
    }
    CAPTURE(name, size, b.cIdx);
    CHECK(contexts == example["context_rows"].get<decltype(contexts)>());
  }
}

// The bins of the signs and remainders of `sb`, as a reader sees them.
nlohmann::json sign_and_remainder_bins(Variants variants, const TransformBlock& b, SubBlock sb) {
  Diagnostics diagnostics;
  Writer writer(diagnostics);
  writer.start_cabac();
  Surroundings writing(writer, variants);
  VariantSteps::signs_and_remainders(writing.syntax, b, sb);
  writer.terminate(true);
  rbsp_trailing_bits(writer);

  testing::BinList list(ctx::same_sign_flag);
  ObservedReader reader(BitReader(writer.bytes()), diagnostics, &list);
  reader.start_cabac();
  Surroundings reading(reader, variants);
  const uint32_t signs = std::exchange(sb.signs, 0);
  VariantSteps::signs_and_remainders(reading.syntax, b, sb);
  CHECK(sb.signs == signs);
  return list.bins;
}

TEST_CASE("same-sign gives the bins of the worked examples") {
  for (const auto& example : testing::variant_examples("same-sign")) {
    SubBlock sb{};
    for (const uint32_t negative : example["signs"].get<std::vector<uint32_t>>()) {
      sb.signs = sb.signs << 1 | negative;
      ++sb.count;
    }
    CHECK(sign_and_remainder_bins({Variant::same_sign}, {2, example["chroma"], kDiagonalScan, true}, sb) ==
          example["bins"]);
  }
}

TEST_CASE("sign-after-level sends the remainders first, and same-sign leaves transformed blocks alone") {
  SubBlock sb{};  // the levels -4 and -1
  sb.count = 2;
  sb.magnitude = {4, 1};
  sb.baseLevel = {3, 1};
  sb.escapes = 0b01;
  sb.signs = 0b11;
  CHECK(sign_and_remainder_bins({Variant::sign_after_level, Variant::same_sign}, {}, sb) ==
        nlohmann::json::parse(R"([
      ["coeff_abs_level_remaining", null, 1], ["coeff_abs_level_remaining", null, 0],
      ["coeff_sign_flag", null, 1], ["coeff_sign_flag", null, 1]])"));
}

}  // namespace
}  // namespace bitexact::hevc
