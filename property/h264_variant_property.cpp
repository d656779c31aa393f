// Round trips in every H.264 syntax: CAVLC, CABAC and the four variants.
#include "codec/coder/drawer.h"
#include "codec/coder/reader.h"
#include "codec/coder/writer.h"
#include "codec/h264/syntax/slice_data.h"
#include "property/choosers.h"
#include "property/recoded_back.h"
#include "testing/h264_block.h"
#include "testing/streams.h"

namespace bitexact::h264 {
namespace {

using BlockLevels = std::vector<int32_t>;

bool coin() { return pick(0, 1) == 1; }

// Empty, sparse, or full of one magnitude with a few others among them.
BlockLevels draw_levels(int count, int bit_depth) {
  const auto level = [&] { return static_cast<int32_t>(*with_extremes(signed_range(8 + bit_depth))); };
  BlockLevels levels(count, pick(0, 2) == 2 ? level() : 0);
  const auto flips = *rc::gen::arbitrary<uint64_t>();
  for (int i = 0; i < count; ++i)
    if ((flips >> i & 1) != 0 && signed_range(8 + bit_depth).contains(-levels[i])) levels[i] = -levels[i];
  for (int others = pick(0, 10); others > 0; --others) {
    const int position = pick(0, count - 1);
    levels[position] = level();
  }
  return levels;
}

// A picture of up to 3 by 4 macroblocks, so that most lie at an edge.
Slice draw_slice() {
  Sps sps;
  sps.profile_idc = 244;
  sps.chroma_format_idc = pick(0, 3);
  sps.separate_colour_plane_flag = sps.chroma_format_idc == 3 && coin();
  sps.bit_depth_luma_minus8 = pick(0, 6);
  sps.bit_depth_chroma_minus8 = pick(0, 6);
  sps.qpprime_y_zero_transform_bypass_flag = coin();
  sps.pic_width_in_mbs_minus1 = pick(0, 2);
  sps.pic_height_in_map_units_minus1 = pick(0, 1);
  sps.frame_mbs_only_flag = coin();
  sps.mb_adaptive_frame_field_flag = !sps.frame_mbs_only_flag && coin();
  Pps pps;
  pps.entropy_coding_mode_flag = true;
  pps.transform_8x8_mode_flag = pick(0, 3) > 0;
  Slice slice{{std::make_shared<Sps>(sps), std::make_shared<Pps>(pps)}, {}, {}};
  SliceHeader& h = slice.header;
  h.slice_type = pick(0, 2);
  h.field_pic_flag = !sps.frame_mbs_only_flag && coin();
  h.first_mb_in_slice = pick(0, (slice.PicSizeInMbs() >> slice.MbaffFrameFlag()) - 1);
  h.cabac_init_idc = pick(0, 2);
  h.slice_qp_delta = pick(-sps.QpBdOffset(0), 51) - 26;
  for (ListSyntax& list : h.lists) list.num_ref_idx_active_minus1 = pick(0, 2);
  return slice;
}

// Writes `sent` with `code(c, state, record)` in each syntax, and requires that the same code reads it back.
template <class Record, class Code>
void survives_every_syntax(const Slice& cabac, const Record& sent, const Record& blank, Code code) {
  std::vector<Slice> slices{cabac, cabac};
  Pps cavlc = *cabac.pps;
  cavlc.entropy_coding_mode_flag = false;
  slices.front().pps = std::make_shared<Pps>(cavlc);
  for (const Variants variants : Variants::all_for(Codec::h264))
    slices.emplace_back(cabac).variants = variants;

  for (const Slice& slice : slices) {
    RC_LOG() << (slice.pps->entropy_coding_mode_flag ? slice.variants.names() : "CAVLC") << '\n';
    Diagnostics diagnostics;
    const auto run = [&](auto& c, Record record) {
      SliceState state;
      begin_slice_data(c, state, slice);
      code(c, state, record);
      rbsp_trailing_bits(c);
      return record;
    };
    Writer writer(diagnostics);
    RC_ASSERT(run(writer, sent) == sent);
    Reader reader(BitReader(writer.bytes()), diagnostics);
    RC_ASSERT(run(reader, blank) == sent);
  }
}

TEST_CASE("H.264 block round trips") {
  check_property("any run of residual blocks survives writing and reading, in every syntax", [] {
    const Slice slice = draw_slice();
    const auto kind = static_cast<BlockKind>(*rc::gen::element(0, 1, 2, 2, 3, 4, 5, 5));
    const int size = block_size(kind, coin());
    ResidualBlock block{nullptr,     size,   block_category(kind, *rc::gen::element(0, 0, 1, 2)),
                        pick(8, 14), coin(), coin()};
    const int neighbours = pick(0, 16);
    std::vector<BlockLevels> sent(pick(1, 4));
    for (BlockLevels& levels : sent) levels = draw_levels(block.maxNumCoeff, block.bit_depth);

    survives_every_syntax(slice, sent, std::vector(sent.size(), BlockLevels(block.maxNumCoeff)),
                          [&](auto& c, const SliceState& s, std::vector<BlockLevels>& blocks) {
                            for (BlockLevels& levels : blocks) {
                              block.coeffLevel = levels.data();
                              lone_block(c, s, block, neighbours);
                            }
                            if (s.cabac) RC_ASSERT(c.terminate(true));
                          });
  });
}

template <class Coder>
std::vector<Macroblock> fill_slice(Coder& c, SliceState& s) {
  std::vector<Macroblock> macroblocks;
  std::array<Macroblock, 2> records;
  do {
    for (const Macroblock& mb : fill_macroblocks(c, s, records)) macroblocks.push_back(mb);
  } while (!macroblocks.back().end_of_slice_flag);
  return macroblocks;
}

// In run-level, which draws a block in the fewest elements.
std::vector<Macroblock> draw_macroblocks(Slice slice) {
  slice.variants = {Variant::run_level};
  SliceState s;
  RapidChooser chooser;
  chooser.set("end_of_slice_flag", [&](const Range&, int64_t) {
    return s.cursor.CurrMbAddr + 1 == s.PicSizeInMbs || pick(0, 3) == 0;
  });
  chooser.set("mb_skip_flag", [](const Range&, int64_t) { return pick(0, 3) == 3; });
  chooser.set("mb_type", [&](const Range& range, int64_t) {
    return *rc::gen::suchThat(
        rc::gen::oneOf(with_extremes(range), rc::gen::just<int64_t>(first_intra_mb_type(s.type))),
        [&](int64_t type) {
          MacroblockHeader mb;
          mb.mb_type = static_cast<uint8_t>(type);
          mb.interpret_types(s.type);
          const bool cavlc_only = s.type == SliceType::P && type == kP8x8ref0;
          return !cavlc_only && (s.sps->subsampled_chroma() || mb.CodedBlockPatternChroma() == 0);
        });
  });
  chooser.set("level",
              [](const Range& range, int64_t) { return coin() ? *with_extremes(range) : range.min; });
  const int sample = pick(0, 255);
  for (const char* name : {"pcm_sample_luma", "pcm_sample_chroma"})
    chooser.set(name, [&](const Range&, int64_t) { return sample; });
  Diagnostics diagnostics;
  Drawer drawer(chooser, diagnostics);
  begin_slice_data(drawer, s, slice);
  return fill_slice(drawer, s);
}

TEST_CASE("H.264 slice round trips") {
  check_property("the macroblocks of any slice survive writing and reading, in every syntax", [] {
    const Slice slice = draw_slice();
    survives_every_syntax(slice, draw_macroblocks(slice), {},
                          []<class Coder>(Coder& c, SliceState& s, std::vector<Macroblock>& macroblocks) {
                            if constexpr (Coder::kFills)
                              macroblocks = fill_slice(c, s);
                            else
                              for (Macroblock& mb : macroblocks) slice_data_macroblock(c, s, mb);
                          });
  });
}

TEST_CASE("H.264 stream round trips") {
  check_property("any generated stream keeps its pictures in a variant, and comes back byte for byte", [] {
    GenerateRequest request;
    request.codec = Codec::h264;
    request.seed = *rc::gen::arbitrary<uint64_t>();
    const GeneratedStream generated = generate(request);
    // The decoder checks each picture against the hash that the generator put into the stream.
    std::string stream = generated.bytes;
    if (std::ranges::count(generated.features, "cabac") > 0)
      for (int hops = pick(1, 2); hops > 0; --hops)
        stream = recoded(stream, *rc::gen::elementOf(Variants::all_for(Codec::h264)));
    RC_ASSERT(testing::decoded_md5(stream, testing::strict_options()) ==
              testing::decoded_md5(generated.bytes));
    RC_ASSERT(comes_back(stream, generated));
  });
}

// Calls `property(block, levels)` for a 4x4 or 8x8 block. Flat sides make ties between words.
template <class Property>
void for_a_sign_block(Property property) {
  const auto run = [&]<int N>(SignBlock<N> block) {
    std::array<int32_t, 64> level_scale;
    level_scale.fill(pick(10, 255 * 58));
    block.level_scale = level_scale.data();
    block.bit_depth = pick(8, 14);
    block.field = coin();
    block.qP = pick(0, 3 + 6 * block.bit_depth);
    const int most = (1 << block.bit_depth) - 1;
    const int flat = pick(0, most);
    const int spread = pick(0, most);
    for (Side<N>& side : block.sides) {
      side.available = pick(0, 3) > 0;
      for (const std::span<int16_t> line : std::initializer_list<std::span<int16_t>>{
               side.near, side.far, side.predicted[0], side.predicted[1]})
        for (int16_t& sample : line)
          sample = static_cast<int16_t>(clip3(0, most, flat + pick(-spread, spread)));
    }
    property(block, draw_levels(N * N, block.bit_depth));
  };
  coin() ? run(SignBlock<8>{}) : run(SignBlock<4>{});
}

TEST_CASE("H.264 sign variants") {
  check_property("the fast sign search equals the exhaustive one", [] {
    for_a_sign_block([]<int N>(const SignBlock<N>& block, const BlockLevels& levels) {
      const auto gaps = gaps_of<N>(block.sides, block.bit_depth);
      const SignEstimator<N> estimator(block, gaps.data(), levels.data(),
                                       plain::significant_levels(levels.data(), N * N));
      unsigned best = 0;
      for (unsigned j = 1; j < 1U << estimator.estimated_count(); ++j)
        if (const unsigned word = j ^ j >> 1; estimator.cost(word) < estimator.cost(best)) best = word;
      RC_ASSERT(estimator.search().word == best);
      RC_ASSERT(estimator.search().saving == estimator.cost(0) - estimator.cost(best));
    });
  });

  check_property("the differences of any block give back its signs", [] {
    for_a_sign_block([]<int N>(const SignBlock<N>& block, const BlockLevels& levels) {
      BlockLevels coded = levels;
      const auto gaps = gaps_of<N>(block.sides, block.bit_depth);
      for (int pass = 0; pass < 2; ++pass)
        SignEstimator<N>(block, gaps.data(), coded.data(), plain::significant_levels(coded.data(), N * N))
            .toggle(coded.data());
      RC_ASSERT(coded == levels);
      for (const Translation translation : {Translation::to_differences, Translation::to_signs})
        predict_signs(block, translation, coded.data());
      RC_ASSERT(coded == levels);
    });
  });
}

}  // namespace
}  // namespace bitexact::h264
