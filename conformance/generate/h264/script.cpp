#include "conformance/generate/h264/script.h"

#include "codec/h264/decode/ref_pic_lists.h"
#include "conformance/generate/h264/sequence.h"

namespace bitexact::h264 {

Script::Script(const GenerateRequest& request) : w(request), composer(w), sps(sps_of_profile(w.profile)) {
  w.plain = true;
  w.tools["restrictions"] = true;
  sps.level_idc = 30;
  sps.pic_width_in_mbs_minus1 = sps.pic_height_in_map_units_minus1 = 8;
  sps.log2_max_pic_order_cnt_lsb_minus4 = 4;
  sps.max_num_ref_frames = w.profile.has(tool::kInter) ? 4 : 0;
  pps.entropy_coding_mode_flag = w.profile.has(tool::kCabac) && request.seed % 2 == 1;
  pps.pic_init_qp_minus26 = 6;
  pps.deblocking_filter_control_present_flag = true;
}

void Script::interlace(bool mb_adaptive_frame_field_flag) {
  sps.frame_mbs_only_flag = false;
  sps.mb_adaptive_frame_field_flag = mb_adaptive_frame_field_flag;
  sps.pic_height_in_map_units_minus1 = 4;
}

void Script::begin(FramePlan frame, bool second_field) {
  if (!w.profile.has(tool::kInter) && frame.poc[0] > 0) frame = {.idr = true};
  ActiveParameterSets sets = common_;
  const bool new_sps = !sets.sps || *sets.sps != sps;
  frame.idr = frame.idr || (new_sps && !second_field);
  if (new_sps) {
    // The SPS would be written without it, and no check of the profile sees that.
    if (sps.chroma_format_idc != 1 && !w.profile.has(tool::kHighTools))
      invalid("7.4.2.1.1", "the profile {} has only 4:2:0", w.profile.name);
    sets.sps = std::make_shared<Sps>(sps);
    composer.begin_sequence(sps);
  }
  pps.more_rbsp_data =
      pps.more_rbsp_data || pps.transform_8x8_mode_flag || pps.pic_scaling_matrix_present_flag;
  if (!pps.more_rbsp_data) pps.second_chroma_qp_index_offset = pps.chroma_qp_index_offset;
  if (new_sps || *sets.pps != pps) {
    sets.pps = std::make_shared<Pps>(pps);
    composer.send(pps);
  }
  frame.frame_num = second_field ? common_.header.frame_num
                    : frame.idr  ? 0
                                 : (next_frame_num_ + frame.gap) % sps.MaxFrameNum();
  next_frame_num_ = frame.restarts ? 1 : frame.frame_num + (frame.reference ? 1 : 0);
  common_ = composer.begin_picture(sets, frame, second_field);
  if (frame.restarts && !second_field) marking({{5}})(common_.header);
}

Slice Script::slice(SliceType type, int first_mb_in_slice) const {
  Slice slice = common_;
  SliceHeader& h = slice.header;
  h.slice_type = static_cast<int>(type);
  h.first_mb_in_slice = first_mb_in_slice;
  if (!w.profile.has(tool::kInter) && !w.tools.contains("optional-deblocking")) unfiltered(h);
  h.direct_spatial_mv_pred_flag = type == SliceType::B;
  h.num_ref_idx_active_override_flag = type != SliceType::I;
  const Decoder& decoder = composer.decoder();
  const RefPicLists lists =
      initial_ref_pic_lists(decoder.references(), slice, decoder.slice_context().poc[structure_of(slice)]);
  for (int X = 0; X < slice.list_count(); ++X)
    h.lists[X].num_ref_idx_active_minus1 = static_cast<int>(lists[X].size()) - 1;
  return slice;
}

void Script::add(SliceType type, const FramePlan& frame, const Edit& edit, const SliceStyle& style) {
  for (int i = 0; i < (frame.coding == FramePlan::field_pair ? 2 : 1); ++i) {
    begin(frame, i == 1);
    Slice whole = slice(type);
    if (edit) edit(whole.header);
    composer.slice(whole, whole.PicSizeInMbs(), style);
    composer.end_picture();
  }
}

void Script::add_given(SliceType type, const FramePlan& frame, const Edit& edit,
                       std::vector<Macroblock> mbs) {
  begin(frame);
  Slice whole = slice(type);
  if (edit) edit(whole.header);
  Macroblock skipped;
  skipped.mb_skip_flag = true;
  mbs.resize(macroblocks(), type == SliceType::I ? flat() : skipped);
  composer.slice(whole, std::move(mbs));
  composer.end_picture();
}

Script::Edit marking(const std::vector<MarkingOperation>& operations) {
  return [operations](SliceHeader& h) {
    h.marking.adaptive_ref_pic_marking_mode_flag = true;
    h.marking.operations = operations;
  };
}

Script::Edit modification(const std::vector<ListModification>& steps, int list_size) {
  return [steps, list_size](SliceHeader& h) { h.lists[0] = {list_size - 1, true, steps, {}}; };
}

void unfiltered(SliceHeader& h) { h.disable_deblocking_filter_idc = 1; }

Macroblock flat() {
  Macroblock mb;
  mb.mb_type = 3;
  return mb;
}

Macroblock moved(int mvd_x, int mvd_y) {
  Macroblock mb;
  mb.mvd[0][0][0][0] = static_cast<int16_t>(mvd_x);
  mb.mvd[0][0][0][1] = static_cast<int16_t>(mvd_y);
  return mb;
}

void set_luma_level(Macroblock& mb, int blkIdx, int position, int level) {
  mb.levels[0].block(blkIdx)[position] = level;
  mb.levels[0].coded |= (mb.transform_size_8x8_flag ? 15 : 1) << blkIdx;
  mb.coded_block_pattern |= 1 << blkIdx / 4;
}

Directed scripted(const std::string& name, const char* profile, const std::string& purpose,
                  std::function<void(Script&)> play) {
  return {name, profile, purpose, [name, profile, play = std::move(play)](const GenerateRequest& request) {
            if (request.width || request.height || request.pictures)
              usage_error("the directed stream {} has a size and a length of its own", name);
            const auto script = std::make_unique<Script>(request);
            try {
              play(*script);
            } catch (const Error& error) {
              if (request.profile == profile && request.pins.rules().empty()) throw;
              usage_error("the directed stream {} cannot meet the request: {}", name, error.what());
            }
            return script->composer.finish();
          }};
}

}  // namespace bitexact::h264
