// Random macroblocks, so drawn that a few kilobytes have all contexts, or all modes beside all neighbours.
#include "conformance/generate/h264/script.h"

namespace bitexact::h264 {
namespace {

std::vector<int> intra_types(SliceType type, bool subsampled_chroma) {
  std::vector<int> types(subsampled_chroma ? 20 : 10, first_intra_mb_type(type));
  for (int i = 0; i < 24; ++i)
    if (subsampled_chroma || i % 12 < 4)
      types.insert(types.end(), subsampled_chroma ? 1 : 2, first_intra_mb_type(type) + 1 + i);
  return types;
}

// One picture for each table, of frame macroblocks and of field macroblocks. An initial value that is clipped
// at one QP is not at another.
void context_sweep(Script& s, int qp) {
  const Profile& profile = s.w.profile;
  const bool interlace = profile.has(tool::kInterlace);
  if (interlace) s.interlace(true);
  s.sps.chroma_format_idc = profile.chroma_format_idc;
  s.pps.entropy_coding_mode_flag = true;
  s.pps.transform_8x8_mode_flag = profile.has(tool::kHighTools);
  s.pps.pic_init_qp_minus26 = qp - 26;
  std::map<int, int> turns;
  int poc = -2;
  for (int table = -1; table < (profile.has(tool::kInter) ? 3 : 0); ++table) {
    const auto edit = [table](SliceHeader& h) { h.cabac_init_idc = std::max(table, 0); };
    const SliceType type = table < 0 ? I : P;
    SliceStyle style{.bits = 2000, .skip_rate = 2, .levels = LevelStyle{.density = 45, .turns = &turns}};
    style.mb_types = intra_types(type, s.sps.subsampled_chroma());
    if (type == P) style.mb_types.insert(style.mb_types.end(), {0, 0, 1, 2, 3, 3});
    for (int field = 0; field <= (interlace ? 1 : 0); ++field) {
      style.field_rate = 100 * field;
      s.add(type, reference(poc += 2), edit, style);
    }
    // For the contexts outside the residual.
    const SliceStyle light{.bits = 10, .skip_rate = 30, .intra_rate = 25, .field_rate = 50};
    s.add(type, reference(poc += 2), edit, light);
    if (type == P && profile.has(tool::kBSlices)) s.add(B, non_reference(poc += 2), edit, light);
  }
}

struct Format {
  const char* name;
  const char* profile;
  int chroma_format_idc;
  int bit_depth;
};

void set_format(Script& s, const Format& format) {
  s.sps.chroma_format_idc = format.chroma_format_idc;
  s.sps.bit_depth_luma_minus8 = s.sps.bit_depth_chroma_minus8 = format.bit_depth - 8;
  s.pps.transform_8x8_mode_flag = s.w.profile.has(tool::kHighTools);
  s.pps.constrained_intra_pred_flag = true;
  s.pps.pic_init_qp_minus26 = 0;
}

// The last macroblock of a slice that is a row and one long has neighbours above and to the left, but no
// corner. In P slices, inter macroblocks take away any of them.
void intra_neighbours(Script& s, const Format& format) {
  set_format(s, format);
  for (int i = 0; i < 10; ++i) {
    s.begin(reference(2 * i));
    for (int first = 0, count = 0; first < s.macroblocks(); first += count) {
      count = std::min(first % 9 == 8 ? 21 : 10, s.macroblocks() - first);
      s.composer.slice(s.slice(I, first), count,
                       {.bits = 15, .mb_types = {0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 3}});
    }
    s.composer.end_picture();
  }
  for (int i = 10; i < 22 && s.w.profile.has(tool::kInter); ++i)
    s.add(P, non_reference(2 * i), {}, {.bits = 10, .skip_rate = 35, .mb_types = {5}});
}

// Of a pair of field macroblocks, one may be intra and the other not.
void half_neighbours(Script& s, const Format& format) {
  set_format(s, format);
  s.interlace(true);
  s.add(I, reference(0));
  for (int i = 1; i < 6; ++i)
    s.add(P, non_reference(2 * i), {},
          {.bits = 15, .skip_rate = 40, .field_rate = 50, .mb_types = {5, 8, 12}});
}

// Each kind of picture is the co-located one of each other, under both kinds of direct prediction.
void direct_sweep(Script& s, bool mbaff) {
  s.interlace(mbaff);
  s.sps.max_num_ref_frames = 2;
  s.add(I, reference(0));
  for (const int first : {0, 10}) {
    // The co-located blocks refer only to pictures that are still there for the B slices.
    const auto nearest = [](SliceHeader& h) { h.lists[0].num_ref_idx_active_minus1 = 0; };
    s.add(P, frame_or_fields(first + 10, first > 0, true), nearest, {.bits = 15, .intra_rate = 20});
    for (int i = 0; i < 4; ++i)
      s.add(B, frame_or_fields(first + 2 + 2 * i, i >= 2, false),
            [i](SliceHeader& h) { h.direct_spatial_mv_pred_flag = i % 2 == 0; },
            {.bits = 5, .skip_rate = 50, .intra_rate = 3});
  }
}

}  // namespace

std::vector<Directed> sweep_streams() {
  std::vector<Directed> streams;
  for (const int qp : {4, 16, 32, 51})
    streams.push_back(scripted(
        fmt::format("contexts-at-qp-{}", qp), "main",
        fmt::format("The contexts of each initialisation table code bins in slices of QP {} (9.3.1.1).", qp),
        [qp](Script& s) { context_sweep(s, qp); }));
  constexpr Format kFormats[] = {{"420", "main", 1, 8},     {"420-deep", "high-10", 1, 10},
                                 {"422", "high-422", 2, 8}, {"422-deep", "high-422", 2, 10},
                                 {"444", "high-444", 3, 8}, {"444-deep", "high-444", 3, 10}};
  for (const Format& format : kFormats) {
    streams.push_back(scripted(fmt::format("intra-neighbours-{}", format.name), format.profile,
                               "Each intra mode predicts with each set of neighbours that it can have (8.3).",
                               [format](Script& s) { intra_neighbours(s, format); }));
    if (format.chroma_format_idc < 3)
      streams.push_back(scripted(fmt::format("half-neighbours-{}", format.name), format.profile,
                                 "Only half of a chroma block's left neighbours are available (8.3.4.1).",
                                 [format](Script& s) { half_neighbours(s, format); }));
  }
  for (const bool mbaff : {false, true})
    streams.push_back(
        scripted(mbaff ? "direct-across-mbaff" : "direct-across-fields", "main",
                 "Frames and fields take direct motion from frames and from fields (8.4.1.2.1).",
                 [mbaff](Script& s) { direct_sweep(s, mbaff); }));
  return streams;
}

}  // namespace bitexact::h264
