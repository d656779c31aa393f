// Single blocks, against the worked examples and against bins that no writer would send.

#include "codec/coder/reader.h"
#include "codec/coder/writer.h"
#include "codec/h264/variants/variant_block.h"
#include "testing/catch.h"
#include "testing/variant_examples.h"

namespace bitexact::h264 {
namespace {

using Json = nlohmann::json;
using Values = std::vector<int32_t>;

// One block in a slice of its own.
struct LoneBlock {
  LoneBlock(const std::string& variant, size_t count, bool is_intra = true, int depth = 8)
      : block{nullptr, static_cast<int>(count), category_of(count), depth, is_intra, false} {
    Pps pps;
    pps.entropy_coding_mode_flag = true;
    slice = {{std::make_shared<Sps>(), std::make_shared<Pps>(pps)}, {}, {}, Variants::parse(variant)};
  }

  static int category_of(size_t count) {
    return count == 64 ? kLuma8x8 : count == 16 ? kLuma4x4 : count == 15 ? kLumaAc : kChromaDc;
  }

  template <class Coder, class Syntax>
  void run(Coder& c, Syntax syntax) {
    Contexts contexts;
    initialise_contexts(contexts, slice);
    initialise_variant_contexts(contexts, slice);
    c.use_contexts(contexts.data());
    c.start_cabac();
    syntax();
  }

  template <class Syntax>
  Bytes written(Syntax syntax) {
    Writer writer(diagnostics);
    run(writer, [&] { syntax(writer); });
    writer.terminate(true);
    rbsp_trailing_bits(writer);
    return writer.bytes();
  }

  Bytes write(Values levels) {
    block.coeffLevel = levels.data();
    return written([&](Writer& c) { variant_block(c, slice, 26, block, coded_block_flag_inc); });
  }

  Values read(const Bytes& bytes, Observer* observer = nullptr) {
    Values levels(block.maxNumCoeff);
    block.coeffLevel = levels.data();
    ObservedReader reader(BitReader(bytes), diagnostics, observer);
    run(reader, [&] { variant_block(reader, slice, 26, block, coded_block_flag_inc); });
    return levels;
  }

  Json bins(const Values& levels, int first_context) {
    testing::BinList list(first_context);
    CHECK(read(write(levels), &list) == levels);
    return list.bins;
  }

  ResidualBlock block;
  int coded_block_flag_inc = 0;
  Slice slice;
  Diagnostics diagnostics;
};

TEST_CASE("run-level and ordered-coeffs give the bins of the worked examples") {
  const auto [name, set_size] = GENERATE(table<std::string, int>({{"run-level", 6}, {"ordered-coeffs", 52}}));
  for (const Json& example : testing::variant_examples(name)) {
    const Values levels = example["levels"];
    LoneBlock lone(name, levels.size());
    CHECK(lone.bins(levels, first_context_of_set(lone.block, set_size)) == example["bins"]);
  }
}

template <int N>
Side<N> side_of(Json lines, const Json& predicted) {
  for (Json& line : lines) line.push_back(Json(line.back()));
  return {true, lines[0], lines[1], {predicted.get<std::array<int16_t, N>>()}};
}

// Checks the estimate, and returns the levels as a record holds them.
template <int N>
Values estimated(const Json& example) {
  const LevelScale flat(Sps{}, Pps{});
  const int qP = example["qp"];
  const BlockScaling<N> block{example["depth"], false, qP, flat.table(N, false, 0, qP % 6)};
  const Sides<N> sides{side_of<N>(example["above"], example["pred_top"]),
                       side_of<N>(example["left"], example["pred_left"])};
  const std::array<int16_t, 2 * N> gaps = gaps_of<N>(sides, block.bit_depth);
  for (int i = 0; i < 2 * N; ++i)
    CHECK(gaps[i] + sides[i / N].predicted[0][i % N] == example["extrapolated"][i]);
  Values levels = example["levels"];
  const SignEstimator<N> estimator(block, gaps.data(), levels.data(),
                                   plain::significant_levels(levels.data(), N * N));
  const auto [word, saving] = estimator.search();
  CHECK(word == example["estimated_word"]);
  CHECK(estimator.cost(0) - saving == example["cost"]);
  CHECK(estimator.cost(word) == example["cost"]);
  estimator.toggle(levels.data());
  return levels;
}

TEST_CASE("sign-estimate gives the borders, words, costs and bins of the worked examples") {
  for (const Json& example : testing::variant_examples("sign-estimate")) {
    INFO(example);
    const Values coded = example["levels"].size() == 16 ? estimated<4>(example) : estimated<8>(example);
    Json bins = LoneBlock("sign-estimate", coded.size(), example["inter"] == 0, example["depth"])
                    .bins(coded, kStandardContexts);
    const auto is_sign = [](const Json& bin) { return bin[0].get<std::string>().starts_with("coeff_sign"); };
    bins.erase(bins.begin(), std::find_if(bins.begin(), bins.end(), is_sign));
    CHECK(bins == example["bins"]);
  }
}

// Worked in docs/variants.md.
TEST_CASE("sign-predict guesses the surest sign first, and learns from it") {
  const LevelScale flat(Sps{}, Pps{});
  SignBlock<4> block{{8, false, 24, flat.table(4, false, 0, 0)}, {}};
  block.sides[0] = {true, {0, 99, 99, 99, 99}, {0, 99, 99, 99, 99}, {}};
  for (auto& line : block.sides[0].predicted) line.fill(100);
  Values levels(16);
  levels[0] = 1;
  levels[1] = -3;
  levels[2] = -1;
  Values coded = levels;
  predict_signs(block, Translation::to_differences, coded.data());
  CHECK(LoneBlock("sign-predict", 16)
            .bins(coded, kStandardContexts)
            .dump()
            .ends_with(R"(["coeff_sign_diff",3,0],["coeff_sign_diff",1,0],["coeff_sign_diff",0,1]])"));
  predict_signs(block, Translation::to_signs, coded.data());
  CHECK(coded == levels);
}

TEST_CASE("a list of levels that leaves its block or its range is invalid") {
  // One unary(value, most, base, count) after another. A sign is such a code with `most` 1.
  using Codes = std::vector<std::array<int, 4>>;
  const auto [name, count, codes, message] = GENERATE(table<std::string, int, Codes, std::string>({
      {"run-level", 16, {{32769, kNoLimit, 0, 3}}, "level[0] is 32769, outside 0..32768 (run-level)"},
      {"run-level",
       16,
       {{1, kNoLimit, 0, 3}, {0, 1, 3, 1}, {16, kNoLimit, 4, 2}},
       "run[0] is 16, outside 0..15"},
      {"run-level",
       4,
       {{1, kNoLimit, 0, 3}, {0, 1, 3, 1}, {3, 3, 4, 2}, {1, kNoLimit, 0, 3}},
       "level[1] is 1"},
      {"run-level", 64, {{0, kNoLimit, 0, 3}}, "level[0] is 0, outside 1..32768"},
      {"ordered-coeffs", 64, {{0, kNoLimit, 0, 3}}, "level[0] is 0, outside 1..32768 (ordered-coeffs)"},
      {"ordered-coeffs",
       64,
       {{1, kNoLimit, 0, 3}, {0, 1, 3, 1}, {64, 63, 24, 4}},
       "position[0] is 64, outside 0..63"},
      // An equal magnitude after the last position, and a step down by more than there is.
      {"ordered-coeffs",
       4,
       {{2, kNoLimit, 0, 3}, {0, 1, 3, 1}, {3, 3, 24, 4}, {0, 2, 8, 3}},
       "level[1] is 2, outside 0..1"},
      {"ordered-coeffs",
       4,
       {{17, kNoLimit, 0, 3}, {0, 1, 3, 1}, {0, 3, 24, 4}, {18, 17, 20, 3}},
       "level[1] is -1, outside 0..17"},
  }));
  LoneBlock lone(name, count);
  if (count == 64) lone.coded_block_flag_inc = kCodedBlockFlagInferred;
  const Bytes bytes = lone.written([all = codes](Writer& c) {
    for (const auto& [value, most, base, contexts] : all)
      escaped_unary(c, value, most, kStandardContexts + base, contexts);
  });
  CHECK_THROWS_WITH(lone.read(bytes), Contains(message));
}

}  // namespace
}  // namespace bitexact::h264
