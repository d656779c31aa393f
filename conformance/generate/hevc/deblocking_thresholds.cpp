// Each row of CTBs is a slice at another QP. Its first CTB is four PCM blocks, and the vertical edge between
// them has four segments with designed samples. Horizontal edges leave the middle rows of each block alone,
// so what each segment does stays in the picture. Its second CTB has a step in chroma.
#include "conformance/generate/hevc/deblocking_thresholds.h"

#include "conformance/generate/hevc/blocks.h"
#include "conformance/generate/hevc/builder.h"
#include "conformance/generate/hevc/recipe.h"

namespace bitexact::hevc {
namespace {

constexpr int kRows = 9;
constexpr int kSide = 16 * kRows;

// The zeros of one table can only be seen where the other has none, which takes offsets.
struct Sweep {
  int beta_offset_div2;
  int tc_offset_div2;
  int first_qp;
  int pictures;
};
constexpr Sweep kSweeps[] = {{0, 0, 16, 4}, {-6, 6, 10, 2}, {6, -6, 10, 2}};

// Table 8-12 for beta, as a rule: the design must not lean on the decoder's table, which it is to test.
int beta_of(int Q) { return Q < 16 ? 0 : Q < 29 ? Q - 10 : 2 * Q - 38; }
// Above tC, and below ten times tC wherever that is not 0. So the weak filter acts, and its delta clips.
int delta_above_tc(int Q) { return Q < 27 ? 3 : Q < 38 ? 7 : Q < 46 ? 14 : 28; }

// p3 to p0 and q0 to q3 of one line. `bend` is its part of d.
std::array<int, 8> line_across(int base, int step, int bend) {
  return {base, base + bend, base, base, base + step, base + step, base + step, base + step};
}

// The 16x16 luma samples of the first CTB.
int designed_sample(int x, int y, int base, int beta, int delta) {
  // d is 0, then one below beta, then beta. The last segment is smooth enough for the strong filter.
  const int segment = y / 4;
  const int d = segment == 1 ? std::max(0, beta - 1) : segment == 2 ? beta : 0;
  const int step = segment == 3 ? 2 : ceil_div(16 * delta, 6);
  return line_across(base, step, y % 4 < 2 ? d / 2 : d - d / 2)[clip3(0, 7, x - 4)];
}

CodingUnit& add_intra_unit(CodingTree& tree, int x, int y, int log2CbSize) {
  CodingUnit& cu = tree.coding_units.emplace_back();
  cu.x0 = x;
  cu.y0 = y;
  cu.log2CbSize = static_cast<uint8_t>(log2CbSize);
  cu.CuPredMode = MODE_INTRA;
  cu.IntraPredModeY[0] = kIntraHorizontal;
  cu.intra_chroma_pred_mode[0] = 4;
  return cu;
}

void add_pcm_blocks(CodingTreeUnit& ctu, int base, int beta, int delta) {
  for (int block = 0; block < 4; ++block) {
    const int left = 8 * (block % 2);
    const int top = 8 * (block / 2);
    add_intra_unit(ctu.tree, ctu.place.x + left, ctu.place.y + top, 3).pcm_flag = true;
    for (int i = 0; i < 64; ++i)
      ctu.tree.pcm_samples.push_back(
          static_cast<uint16_t>(designed_sample(left + i % 8, top + i / 8, base, beta, delta)));
    ctu.tree.pcm_samples.insert(ctu.tree.pcm_samples.end(), 2 * 16, 1);  // mid-grey, in one bit
  }
}

// With a `level`, it lifts both chroma blocks by that as their DC.
void add_predicted_block(CodingTreeUnit& ctu, int level) {
  add_intra_unit(ctu.tree, ctu.place.x, ctu.place.y, 4).rqt_root_cbf = true;
  TransformNode& node = ctu.tree.transform_nodes.emplace_back();
  node.log2TrafoSize = 4;
  if (level == 0) return;
  for (auto& cbf : node.cbf_chroma) {
    cbf[0] = true;
    ctu.tree.residual_blocks.push_back({.coefficients = 1});
    ctu.tree.coefficients.push_back({.level = level});
  }
}

// A step of 30 to 110 in Cb and Cr, whose QPs are up to 6 apart.
int chroma_level(int qp) { return std::max(2, 400 >> (std::min(qp, 36 + qp / 6) + 1) / 6); }

Sps sps_for(const Profile& profile) {
  Sps sps;
  sps.ptl = {profile.indication(), 123};
  sps.pic_width_in_luma_samples = sps.pic_height_in_luma_samples = kSide;
  sps.bit_depth_luma_minus8 = sps.bit_depth_chroma_minus8 = std::min(profile.max_bit_depth, 10) - 8;
  sps.log2_diff_max_min_luma_coding_block_size = 1;
  sps.log2_diff_max_min_luma_transform_block_size = 2;
  sps.pcm_enabled_flag = true;
  sps.pcm_sample_bit_depth_luma_minus1 = 7;
  return sps;
}

void add_picture(Recipe& recipe, Builder& builder, const ActiveParameterSets& active, int first_qp) {
  const Pps& pps = *active.pps;
  for (int row = 0; row < kRows; ++row) {
    const int qp = first_qp + row;
    SliceSegment segment{{{IDR_N_LP}, {}}, {}, active};
    segment.header.first_slice_segment_in_pic_flag = row == 0;
    segment.header.slice_segment_address = kRows * row;
    SliceHeader& sh = segment.header.slice;
    sh.slice_qp_delta = qp - 26;
    sh.slice_beta_offset_div2 = pps.pps_beta_offset_div2;
    sh.slice_tc_offset_div2 = pps.pps_tc_offset_div2;
    const int base = recipe.random.between(40, 110);
    builder.slice_segment(segment, kRows, [&](SyntaxState& state, CodingTreeUnit& ctu) {
      ctu.tree.clear();
      if (ctu.place.x == 0)
        add_pcm_blocks(ctu, base, beta_of(qp + 2 * pps.pps_beta_offset_div2),
                       delta_above_tc(qp + 2 + 2 * pps.pps_tc_offset_div2));
      else
        add_predicted_block(ctu, ctu.place.x == 16 ? chroma_level(qp) : 0);
      pass_coding_tree_unit(recipe.diagnostics, segment, state, ctu);
      builder.decode(ctu);
    });
  }
  builder.send(builder.end_picture());
}

}  // namespace

GeneratedStream deblocking_thresholds(const GenerateRequest& request) {
  Recipe recipe(request);
  if (recipe.profile.max_chroma_format_idc == 0 || recipe.profile.pictures == Profile::kOnePicture ||
      recipe.profile.high_throughput())
    usage_error("profile {} cannot have this stream", recipe.profile.name);
  if (request.width || request.pictures) usage_error("this stream has a fixed size and length");
  Builder builder(recipe.diagnostics);
  const auto sps = std::make_shared<const Sps>(sps_for(recipe.profile));
  builder.vps(vps_for(*sps));
  builder.sps(*sps);
  for (const Sweep& sweep : kSweeps) {
    Pps pps;
    pps.pps_cr_qp_offset = 6;
    pps.deblocking_filter_control_present_flag = true;
    pps.pps_beta_offset_div2 = sweep.beta_offset_div2;
    pps.pps_tc_offset_div2 = sweep.tc_offset_div2;
    builder.pps(pps);
    for (int picture = 0; picture < sweep.pictures; ++picture)
      add_picture(recipe, builder, {sps, std::make_shared<const Pps>(pps)}, sweep.first_qp + kRows * picture);
  }
  return builder.finish(recipe.profile, sps->format());
}

}  // namespace bitexact::hevc
