// Edits the records of macroblocks.
#pragma once

#include <span>

#include "codec/h264/stream_builder.h"
#include "conformance/reduce/edit.h"

namespace bitexact::h264 {

struct SourceMacroblock {
  Macroblock mb;
  SliceType slice_type = SliceType::I;
  int ChromaArrayType = 0;
};

// Decodes and writes the macroblocks of the slice that `builder` has begun.
class MacroblockEditor {
 public:
  MacroblockEditor(Edit& edit, StreamBuilder& builder, const Slice& slice)
      : edit_(edit), builder_(builder), slice_(slice), sps_(*slice.sps), QPY_(slice.SliceQPY()) {}

  // One macroblock, or a pair in an MBAFF frame. Where a source is null, a plain macroblock stands.
  void add(int address, std::span<const SourceMacroblock* const> sources, bool ends_slice);

 private:
  Macroblock plain(bool intra) const;
  Macroblock edited(const SourceMacroblock& source);
  void edit_intra(Macroblock& mb);
  void edit_inter(Macroblock& mb, SliceType source_type);
  void edit_levels(Macroblock& mb);
  void settle(Macroblock& mb, int previous_QPY) const;
  bool inferred_field(int address) const;
  void decode(int address, std::span<Macroblock> mbs);

  Edit& edit_;
  StreamBuilder& builder_;
  const Slice& slice_;
  const Sps& sps_;
  int QPY_;
};

}  // namespace bitexact::h264
