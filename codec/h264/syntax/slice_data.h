// slice_data( ), one macroblock at a time.
#pragma once

#include <array>
#include <span>

#include "codec/h264/syntax/macroblock_layer.h"

namespace bitexact::h264 {

// What comes before the first macroblock.
template <class Coder>
void begin_slice_data(Coder& c, SliceState& s, const Slice& slice) {
  const Clause clause(c, "7.4.4");
  s.begin(slice);
  if (Coder::kFills) s.cursor.skip_run = -1;
  if (!s.cabac) return;
  alignment_bits(c, "cabac_alignment_one_bit", 1, Breach::lapse);
  c.use_contexts(s.contexts.data());
  c.start_cabac();
}

// A run stands before its macroblocks in the stream, and is known to a writer only after them.
template <class Coder>
void mb_skip_run(Coder& c, SliceState& s, Macroblock& mb) {
  int& run = s.cursor.skip_run;
  if constexpr (Coder::kFills) {
    if (run < 0) c.ue("mb_skip_run", run, {0, s.PicSizeInMbs - mb.address});
    mb.mb_skip_flag = run-- > 0;
  } else {
    if (mb.mb_skip_flag) ++run;
    if (mb.mb_skip_flag && !mb.end_of_slice_flag) return;
    c.ue("mb_skip_run", run, {0, s.PicSizeInMbs});
    run = 0;
  }
}

// A skipped top macroblock takes its flag from the bottom one, and so has the right one only after that.
template <class Coder>
void mb_field_decoding_flag(Coder& c, SliceState& s, Macroblock& mb) {
  const bool undecided = s.position.mbaff && (!s.position.bottom || s.cursor.prevMbSkipped);
  if (undecided && !mb.mb_skip_flag) {
    flag_or_ae(c, s, "mb_field_decoding_flag", mb.mb_field_decoding_flag,
               70 + s.neighbours.left_unit->field + s.neighbours.above_unit->field);
    s.set_field(mb.mb_field_decoding_flag);
  } else if (Coder::kFills) {
    mb.mb_field_decoding_flag = s.cursor.field;
  } else if (!undecided || s.position.bottom) {
    c.diagnostics().check("mb_field_decoding_flag", mb.mb_field_decoding_flag, exactly(s.cursor.field));
  }
}

template <class Coder>
void end_of_slice(Coder& c, const SliceState& s, Macroblock& mb) {
  const bool inside_pair = s.position.mbaff && !s.position.bottom;
  if (s.cabac && !inside_pair) c.ae_terminate_flag("end_of_slice_flag", mb.end_of_slice_flag);
  if (!s.cabac && s.cursor.skip_run <= 0) mb.end_of_slice_flag = !c.more_rbsp_data(!mb.end_of_slice_flag);
  if (inside_pair && mb.end_of_slice_flag) invalid("7.4.4", "the slice ends inside a macroblock pair");
}

// 7.3.4: one round of its loop. A record to be sent must have 0 for each element that is absent.
template <class Coder>
void slice_data_macroblock(Coder& c, SliceState& s, Macroblock& mb) {
  const Clause clause(c, "7.4.4");
  c.diagnostics().where.unit = s.cursor.CurrMbAddr;
  s.enter_macroblock();
  c.heading("macroblock", {{"CurrMbAddr", s.cursor.CurrMbAddr}});
  if (Coder::kFills) mb.clear();
  mb.address = s.cursor.CurrMbAddr;
  mb.QPY = s.cursor.QPY;
  if (s.type != SliceType::I && !s.cabac) mb_skip_run(c, s, mb);
  if (s.type != SliceType::I && s.cabac)
    c.ae_flag("mb_skip_flag", mb.mb_skip_flag,
              (s.type == SliceType::P ? 11 : 24) + s.left().not_skipped + s.above().not_skipped);
  mb_field_decoding_flag(c, s, mb);
  if (mb.mb_skip_flag) {
    mb.interpret_types(s.type);
  } else {
    const size_t start = c.position();
    macroblock_layer(c, s, mb);
    if (const auto bits = static_cast<int64_t>(c.position() - start);
        bits > 128 + s.sps->RawMbBits() && !s.variant)
      c.diagnostics().lapse("A.3", "a macroblock takes {} bits, more than 128 + RawMbBits", bits);
  }
  end_of_slice(c, s, mb);
  s.leave_macroblock(mb);
}

// Fills the next macroblock, or the next pair in an MBAFF frame, and returns what it has filled.
template <class Coder>
std::span<Macroblock> fill_macroblocks(Coder& c, SliceState& s, std::array<Macroblock, 2>& records) {
  const std::span<Macroblock> filled(records.data(), s.slice->MbaffFrameFlag() ? 2 : 1);
  for (Macroblock& mb : filled) slice_data_macroblock(c, s, mb);
  filled.front().mb_field_decoding_flag = filled.back().mb_field_decoding_flag;
  return filled;
}

}  // namespace bitexact::h264
