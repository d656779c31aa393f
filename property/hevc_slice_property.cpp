#include <map>

#include "codec/coder/reader.h"
#include "codec/coder/writer.h"
#include "codec/hevc/syntax/slice_data.h"
#include "conformance/generate/hevc/blocks.h"
#include "property/hevc_records.h"
#include "property/recoded_back.h"
#include "testing/streams.h"

namespace bitexact::hevc {

extern template void coding_tree_unit(Reader&, const SliceSegment&, SyntaxState&, CodingTreeUnit&);
extern template void coding_tree_unit(Writer&, const SliceSegment&, SyntaxState&, CodingTreeUnit&);

namespace {

// Writes with `code`, and reads back with it. Returns the length in bits.
template <class Record, class Code>
size_t write_and_read(Record& sent, Record& received, Code code) {
  Diagnostics diagnostics;
  const auto run = [&](auto& c, Record& record) {
    c.start_cabac();
    code(c, record);
    RC_ASSERT(c.terminate(true));
    const size_t length = c.position();
    rbsp_trailing_bits(c);
    return length;
  };
  Writer writer(diagnostics);
  const size_t length = run(writer, sent);
  Reader reader(BitReader(writer.bytes()), diagnostics);
  RC_ASSERT(run(reader, received) == length);
  return length;
}

// A few levels, or a block full of one value with a few others among them.
std::vector<Coefficient> draw_levels(const TransformBlock& b, int log2TransformRange) {
  const int last = (1 << (2 * b.log2TrafoSize)) - 1;
  const auto level = [&] {
    return static_cast<int>(
        *rc::gen::distinctFrom(with_extremes(signed_range(log2TransformRange + 1)), int64_t{0}));
  };
  std::map<int, int, std::greater<>> by_position;
  if (pick(0, 3) == 3)
    for (int position = pick(0, last), value = level(); position >= 0; --position)
      by_position[position] = value;
  for (int count = pick(1, 40); count > 0; --count) {
    const int position = pick(0, last);
    by_position[position] = level();
  }
  std::vector<Coefficient> levels;
  levels.reserve(by_position.size());
  for (const auto& [position, value] : by_position) levels.push_back(coefficient_at(b, position, value));
  return levels;
}

// 7.4.9.11: a hidden sign is the parity of its sub-block's magnitudes.
void fit_hidden_signs(std::vector<Coefficient>& levels) {
  for (auto first = levels.begin(); first != levels.end();) {
    const auto end = std::find_if(first, levels.end(),
                                  [&](auto& c) { return c.scan_position >> 4 != first->scan_position >> 4; });
    int sum = 0;
    for (auto c = first; c != end; ++c) sum += std::abs(c->level);
    int& hidden = (end - 1)->level;
    if (first->scan_position - (end - 1)->scan_position > 3 && (hidden < 0) != (sum % 2 == 1))
      hidden += hidden == 1 || hidden < -1 ? 1 : -1;  // changes the parity, and stays in range with its sign
    first = end;
  }
}

SliceSegment draw_residual_tools() {
  Sps sps;
  sps.bit_depth_luma_minus8 = sps.bit_depth_chroma_minus8 = pick(0, 8);
  for (bool* flag :
       {&sps.range.extended_precision_processing_flag, &sps.range.transform_skip_context_enabled_flag,
        &sps.range.persistent_rice_adaptation_enabled_flag, &sps.range.cabac_bypass_alignment_enabled_flag})
    *flag = pick(0, 1) == 1;
  return {{}, {}, {std::make_shared<const Sps>(sps), std::make_shared<const Pps>()}};
}

// Runs `length_in` for every syntax. Only bypass bins trade places in sign-after-level, so it keeps the
// length.
template <class Length>
void in_every_syntax(Length length_in) {
  std::map<uint16_t, size_t> lengths;
  for (const Variants variants : every_syntax(Codec::hevc)) {
    RC_LOG() << variants.names() << '\n';
    lengths[variants.flags()] = length_in(variants);
  }
  const uint16_t reordered = Variants{Variant::sign_after_level}.flags();
  for (const auto& [flags, length] : lengths)
    if (!Variants(flags).has(Variant::same_sign)) RC_ASSERT(lengths.at(flags | reordered) == length);
}

TEST_CASE("HEVC block round trips") {
  check_property("any run of residual blocks survives writing and reading, in every syntax", [] {
    SliceSegment segment = draw_residual_tools();
    TransformBlock b{pick(2, 5), pick(0, 2), kDiagonalScan, pick(0, 1) == 1, pick(0, 1) == 1};
    if (b.log2TrafoSize <= 3) b.scanIdx = pick(0, 2);
    std::vector<CodingTree> blocks(pick(1, 4));
    for (CodingTree& block : blocks) {
      block.coefficients = draw_levels(b, segment.sps().log2TransformRange(b.cIdx));
      if (b.may_hide_sign) fit_hidden_signs(block.coefficients);
    }
    const int initType = pick(0, 2);
    const EntropyState start = initial_entropy_state(initType, pick(0, 51));
    in_every_syntax([&](Variants variants) {
      segment.variants = variants;
      std::vector<CodingTree> received(blocks.size());
      const size_t length = write_and_read(blocks, received, [&](auto& c, std::vector<CodingTree>& trees) {
        SyntaxState state;
        state.entropy = start;
        for (CodingTree& tree : trees) {
          TreeSyntax s(c, segment, state, tree);
          residual_levels(s, b, tree.coefficients);
        }
      });
      RC_ASSERT(received == blocks);
      return length;
    });
  });
}

// Calls `code(state, ctu)` for each CTU in turn, as one slice of one subset.
template <class Code>
void walk_through(const SliceSegment& segment, std::vector<CodingTreeUnit>& ctus, Code code) {
  Diagnostics diagnostics;
  PictureWalk walk(diagnostics);
  walk.begin_segment(segment);
  for (CodingTreeUnit& ctu : ctus) {
    ctu.place = walk.begin_ctb();
    code(walk.state, ctu);
    walk.end_ctb();
  }
}

TEST_CASE("HEVC slice round trips") {
  check_property("the CTUs of any slice survive writing and reading, in every syntax", [] {
    RecordDrawer draw;
    draw.chooser.keep("first_slice_segment_in_pic_flag");
    draw.chooser.keep("separate_colour_plane_flag");
    SliceSegment segment = draw.segment(64);
    draw.diagnostics.strict = false;  // the limit on a CTU's bits is no matter here
    // The blocks above see to large and dense levels.
    for (const char* name :
         {"last_sig_coeff_x_prefix", "last_sig_coeff_y_prefix", "coeff_abs_level_remaining"})
      draw.chooser.at_most(name, 4);
    draw.chooser.set("part_mode", [](const Range& range, int64_t) {
      return codable_part_mode(*with_extremes(range), range);
    });
    std::vector<CodingTreeUnit> sent(std::min(pick(1, 4), segment.sps().PicSizeInCtbsY()));
    walk_through(segment, sent, [&](SyntaxState& state, CodingTreeUnit& ctu) {
      draw_coding_tree_unit(draw.chooser, draw.diagnostics, segment, state, ctu);
    });

    in_every_syntax([&](Variants variants) {
      segment.variants = variants;
      std::vector<CodingTreeUnit> received(sent.size());
      const size_t length = write_and_read(sent, received, [&](auto& c, std::vector<CodingTreeUnit>& ctus) {
        walk_through(segment, ctus, [&](SyntaxState& state, CodingTreeUnit& ctu) {
          coding_tree_unit(c, segment, state, ctu);
        });
      });
      for (size_t i = 0; i < sent.size(); ++i)
        RC_ASSERT(received[i].sao == sent[i].sao && received[i].tree == sent[i].tree);
      return length;
    });
  });
}

// The length of each slice segment's data before emulation prevention, in bits.
class SliceLengths final : public Observer {
 public:
  explicit SliceLengths(const std::string& stream) {
    std::istringstream input(stream);
    trace(input, {}, *this);
  }

  void heading(const char* structure, std::initializer_list<Field> /*fields*/) override {
    const bool in_data = std::string_view(structure) != "nal_unit";
    if (!in_data_ && std::string_view(structure) == "coding_tree_unit") start_ = end_;
    in_data_ = in_data;
  }
  void element(const Name& name, int64_t value, const Range& /*range*/, size_t end) override {
    end_ = end;
    if (std::string_view(name.text) == "offset_len_minus1") offset_widths.push_back(value);
    if (value == 1 && std::string_view(name.text) == "end_of_slice_segment_flag")
      lengths.push_back(end - start_);
  }

  std::vector<size_t> lengths;
  std::vector<int64_t> offset_widths;

 private:
  bool in_data_ = false;
  size_t start_ = 0;
  size_t end_ = 0;
};

TEST_CASE("HEVC stream round trips") {
  check_property(
      "any generated stream is valid, keeps its pictures in a variant, and comes back byte for byte", [] {
        GenerateRequest request;
        request.seed = *rc::gen::arbitrary<uint64_t>();
        const GeneratedStream generated = generate(request);
        const std::string& stream = generated.bytes;
        const std::string variant = recoded(stream, *rc::gen::elementOf(every_syntax(Codec::hevc)));
        RC_ASSERT(testing::decoded_md5(variant, testing::strict_options()) ==
                  testing::decoded_md5(stream, testing::strict_options()));
        const std::string reordered = recoded(variant, {Variant::sign_after_level});
        const SliceLengths before(stream);
        const SliceLengths after(reordered);
        RC_ASSERT(!before.lengths.empty() && after.lengths == before.lengths);
        // A variant may need wider entry point offsets, and nothing tells how wide they were.
        RC_ASSERT(comes_back(reordered, generated) || after.offset_widths != before.offset_widths);
      });
}

}  // namespace
}  // namespace bitexact::hevc
