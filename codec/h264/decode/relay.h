// Takes a parser's records to a decoder on another thread.
#pragma once

#include <bit>

#include "codec/h264/syntax/listener.h"
#include "codec/threads/staged_decoding.h"

namespace bitexact::h264 {

class Relay final : public RelayBase<Listener> {
 public:
  using RelayBase::RelayBase;

  // A decoder has the parameter sets from each slice, and no use for end_slice.
  void sei(const NalHeader& nal, const std::vector<SeiMessage>& messages) override {
    relay(&Listener::sei, nal, messages);
  }
  void other_nal_unit(const NalUnit& nal) override { relay(&Listener::other_nal_unit, nal); }
  void begin_slice(const Slice& slice) override { relay(&Listener::begin_slice, slice); }
  void macroblock(const Macroblock& mb) override { carry(pipeline_.next_unit(), mb); }
  void end_picture() override { relay(&Listener::end_picture); }
  void end_stream() override { relay(&Listener::end_stream); }

  // On the decoder's thread.
  void decode_unit(Unpacker& bytes) {
    for (Levels& levels : arrived_.levels) levels.clear();
    carry(bytes, arrived_);
    decoder_.macroblock(arrived_);
  }

 private:
  // Only the blocks that have levels make the journey.
  template <class Carrier, class Record>
  static void carry(Carrier& bytes, Record& mb) {
    std::conditional_t<std::is_const_v<Record>, const MacroblockHeader, MacroblockHeader>& header = mb;
    bytes.values(&header);
    if (mb.coded_block_pattern == 0 && !mb.intra()) return;
    for (auto& levels : mb.levels) {
      bytes.values(&levels.coded);
      bytes.values(&levels.dc_coded);
      if (levels.dc_coded) bytes.values(&levels.dc);
      for (unsigned rest = levels.coded; rest != 0; rest &= rest - 1)
        bytes.values(levels.block(std::countr_zero(rest)), 16);
    }
  }

  alignas(64) Macroblock arrived_;
};

}  // namespace bitexact::h264
