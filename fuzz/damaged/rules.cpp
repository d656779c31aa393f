#include "fuzz/damaged/rules.h"

#include <algorithm>

#include "codec/bits/error.h"

namespace bitexact::fuzz {
namespace {

// Null if there is none. The section may be const or not.
auto* first_named(auto& section, std::string_view name) {
  for (const auto lists : {std::span(&section.header, 1), std::span(section.units)})
    for (auto& list : lists)
      if (const auto found = std::ranges::find(list, name, &Element::name); found != list.end())
        return &*found;
  return decltype(section.header.data()){};
}

// For a section that has an element of that name.
Change where(const char* name, std::function<void(Tape&, size_t)> apply) {
  return {[=](const Tape& tape, size_t at) { return first_named(tape.sections[at], name) != nullptr; },
          std::move(apply)};
}

Change forge(const char* name, const std::function<int64_t(const Element&)>& value_for) {
  return where(name, [=](Tape& tape, size_t at) {
    tape.sections[at].forgery = {name, 0, value_for(*first_named(tape.sections[at], name))};
  });
}

Change forge(const char* name, int64_t value) {
  return forge(name, [=](const Element&) { return value; });
}

// The value is in its range, and all that depends on it follows.
Change set(const char* name, int64_t value) {
  return where(name, [=](Tape& tape, size_t at) { first_named(tape.sections[at], name)->value = value; });
}

// The NAL units stay as `change` leaves them: writing them again would mend the damage.
Change at_nal_unit(const char* name, const std::function<void(std::vector<Section>&, size_t)>& change) {
  return where(name, [=](Tape& tape, size_t at) {
    for (Section& section : tape.sections) section = {.nal = section.nal, .picture = section.picture};
    change(tape.sections, at);
  });
}

void drop(std::vector<Section>& sections, size_t at) {
  sections.erase(sections.begin() + static_cast<int>(at));
}

void drop_picture(std::vector<Section>& sections, size_t at) {
  std::erase_if(sections,
                [picture = sections[at].picture](const Section& s) { return s.picture == picture; });
}

void halve(std::vector<Section>& sections, size_t at) {
  sections[at].nal.bytes.resize(sections[at].nal.bytes.size() / 2);
}

Change spoil_hash() {
  return {[](const Tape& tape, size_t at) { return has_picture_hash(tape.codec, tape.sections[at].nal); },
          [](Tape& tape, size_t at) { tape.sections[at].nal.bytes.end()[-2] ^= 0x10; }};
}

Rule above(const char* name, Variants variants = {}) {
  return {fmt::format("{}_above", name), fmt::format("{} is 1 above its range.", name), name,
          forge(name, [](const Element& e) { return e.range.max + 1; }), variants};
}

Rule below(const char* name) {
  return {fmt::format("{}_below", name), fmt::format("{} is 1 below its range.", name), name,
          forge(name, [](const Element& e) { return e.range.min - 1; })};
}

// Counts and indices are where a missing check does most harm.
Rule far_above(const char* name) {
  return {fmt::format("{}_far_above", name), fmt::format("{} is a million, far above its range.", name), name,
          forge(name, 1'000'000)};
}

std::vector<Rule> common_rules() {
  const char* in_slice = "slice_type";
  return {
      {"forbidden_zero_bit", "A slice's forbidden_zero_bit is 1.", "forbidden_zero_bit",
       at_nal_unit(in_slice, [](auto& sections, size_t at) { sections[at].nal.bytes[0] |= 0x80; })},
      {"emulated_start_code", "A slice holds the bytes 00 00 02.", "emulation prevention",
       at_nal_unit(in_slice,
                   [](auto& sections, size_t at) {
                     Bytes& bytes = sections[at].nal.bytes;
                     bytes.insert(bytes.begin() + std::ssize(bytes) / 2, {0, 0, 2});
                   })},
      {"slice_cut_short", "A slice lacks its second half.", "ends", at_nal_unit(in_slice, halve)},
      {"sps_cut_short", "The SPS lacks its second half.", "ends", at_nal_unit("chroma_format_idc", halve)},
      {"pps_missing", "A slice needs a PPS that has not been sent.", "PPS",
       at_nal_unit("constrained_intra_pred_flag", drop)},
      {"picture_hash_wrong", "A picture's hash differs from its samples in one bit.", "picture hash says",
       spoil_hash()},
      above("chroma_format_idc"),
      above("bit_depth_luma_minus8"),
      above("log2_max_pic_order_cnt_lsb_minus4"),
      above("slice_type"),
      above("num_ref_idx_l0_active_minus1"),
      far_above("num_ref_idx_l0_active_minus1"),
      above("luma_log2_weight_denom"),
      above("slice_qp_delta"),
      below("slice_qp_delta"),
      above("slice_beta_offset_div2"),
  };
}

std::vector<Rule> h264_rules() {
  return {
      {"picture_too_large", "The SPS claims a picture 16 million samples wide.", "max-luma-samples",
       forge("pic_width_in_mbs_minus1", 999'999)},
      {"slice_missing", "A picture lacks a slice.", "the picture lacks", at_nal_unit("slice_type", drop)},
      {"slice_doubled", "A slice comes twice.", "an earlier slice has this macroblock",
       at_nal_unit(
           "slice_type",
           [](auto& all, size_t at) { all.insert(all.begin() + static_cast<int>(at), Section(all[at])); })},
      {"reference_picture_missing", "A reference picture is lost, and the SPS allows no gaps.",
       "reference pictures are missing", at_nal_unit("adaptive_ref_pic_marking_mode_flag", drop_picture)},
      {"idr_with_p_slice", "An IDR picture has a P slice.", "an IDR picture has a P", forge("slice_type", 0)},
      {"first_mb_past_the_picture", "A slice starts past the end of its picture.", "first_mb_in_slice",
       forge("first_mb_in_slice", 1000)},
      {"slice_past_the_picture", "A slice goes on past the end of its picture.",
       "past the end of the picture",
       forge("first_mb_in_slice", [](const Element& e) { return e.value + 1; })},
      {"list_modification_without_picture", "A list modification names a picture that is not there.",
       "which is no reference picture", set("abs_diff_pic_num_minus1", 13)},
      {"reference_index_without_picture", "A block predicts from an empty entry of its list.",
       "is no reference picture (8.4.2.1)",
       where("ref_idx_l0",
             [](Tape& tape, size_t at) {
               for (const char* name : {"num_ref_idx_l0_active_minus1", "ref_idx_l0"})
                 if (Element* element = first_named(tape.sections[at], name)) element->value = 15;
             })},
      {"intra_samples_unavailable", "Intra prediction needs samples outside the slice.", "not available",
       set("intra_chroma_pred_mode", 3)},
      {"motion_vector_too_long", "A motion vector is longer than any level allows.", "longer than any level",
       set("mvd_l0", 32767)},
      {"transform_overflow", "A level takes the transform past 16 bits.", "needs more than 16 bits",
       set("coeff_abs_level_minus1", 32000)},
      above("log2_max_frame_num_minus4"),
      above("pic_order_cnt_type"),
      above("num_ref_frames_in_pic_order_cnt_cycle"),
      above("max_num_ref_frames"),
      above("frame_crop_right_offset"),
      above("delta_scale"),
      above("num_slice_groups_minus1"),
      above("slice_group_map_type"),
      above("weighted_bipred_idc"),
      below("chroma_qp_index_offset"),
      above("modification_of_pic_nums_idc"),
      above("abs_diff_pic_num_minus1"),
      above("memory_management_control_operation"),
      far_above("long_term_frame_idx"),
      above("cabac_init_idc"),
      above("disable_deblocking_filter_idc"),
      above("mb_skip_run"),
      above("mb_type"),
      above("sub_mb_type"),
      above("intra_chroma_pred_mode"),
      above("coded_block_pattern"),
      above("ref_idx_l0"),
      above("mvd_l0"),
      above("mb_qp_delta"),
      above("coeff_abs_level_minus1"),
      above("total_zeros"),
      above("run", {Variant::run_level}),
      above("level", {Variant::ordered_coeffs}),
  };
}

std::vector<Rule> hevc_rules() {
  return {
      {"picture_too_large", "The SPS claims a picture 16 million samples wide.", "max-luma-samples",
       forge("pic_width_in_luma_samples", 1 << 24)},
      {"width_off_the_grid", "The width is no multiple of MinCbSizeY.", "no multiple of MinCbSizeY",
       forge("pic_width_in_luma_samples", [](const Element& e) { return e.value + 4; })},
      {"slice_missing", "A picture lacks a slice segment.", "a slice segment is missing",
       at_nal_unit("slice_segment_address", drop)},
      {"first_slice_missing", "A picture lacks its first slice segment.", "no picture to belong to",
       at_nal_unit("slice_type", drop)},
      {"slice_address_skips", "A slice segment starts one CTU late.", "comes next",
       forge("slice_segment_address", [](const Element& e) { return e.value + 1; })},
      {"no_irap_picture", "The stream starts with a picture that is no IRAP picture.",
       "does not begin with an IRAP", at_nal_unit("no_output_of_prior_pics_flag", drop_picture)},
      {"reference_picture_missing", "A reference picture is lost.", "is missing (8.3.2)",
       at_nal_unit("slice_pic_order_cnt_lsb", drop_picture)},
      {"entry_point_wrong", "An entry point is one byte off.", "but the subset has",
       forge("entry_point_offset_minus1", [](const Element& e) { return e.value ^ 1; })},
      {"subset_does_not_end", "end_of_subset_one_bit is 0.", "end_of_subset_one_bit",
       forge("end_of_subset_one_bit", 0)},
      {"temporal_id_plus1_zero", "nuh_temporal_id_plus1 is 0.", "nuh_temporal_id_plus1",
       forge("nuh_temporal_id_plus1", 0)},
      below("pic_height_in_luma_samples"),
      above("sps_max_sub_layers_minus1"),
      above("sps_seq_parameter_set_id"),
      above("conf_win_right_offset"),
      above("sps_max_dec_pic_buffering_minus1"),
      above("log2_diff_max_min_luma_coding_block_size"),
      above("log2_diff_max_min_luma_transform_block_size"),
      above("scaling_list_pred_matrix_id_delta"),
      below("scaling_list_dc_coef_minus8"),
      above("pcm_sample_bit_depth_luma_minus1"),
      above("num_short_term_ref_pic_sets"),
      far_above("num_negative_pics"),
      above("delta_poc_s0_minus1"),
      above("delta_idx_minus1"),
      above("num_long_term_ref_pics_sps"),
      far_above("num_long_term_pics"),
      above("pps_pic_parameter_set_id"),
      far_above("num_tile_columns_minus1"),
      far_above("log2_parallel_merge_level_minus2"),
      above("slice_pic_parameter_set_id"),
      above("slice_segment_address"),
      above("collocated_ref_idx"),
      above("five_minus_max_num_merge_cand"),
      far_above("num_entry_point_offsets"),
      above("offset_len_minus1"),
      above("slice_segment_header_extension_length"),
      above("cu_qp_delta_abs"),
      above("abs_mvd_minus2"),
      above("coeff_abs_level_remaining"),
  };
}

}  // namespace

std::vector<Rule> rules_for(Codec codec) {
  std::vector<Rule> rules = codec == Codec::h264 ? h264_rules() : hevc_rules();
  for (Rule& rule : common_rules()) rules.push_back(std::move(rule));
  return rules;
}

}  // namespace bitexact::fuzz
