// Takes a parser's records to a decoder on another thread.
#pragma once

#include "codec/hevc/syntax/listener.h"
#include "codec/threads/staged_decoding.h"

namespace bitexact::hevc {

class Relay final : public RelayBase<Listener> {
 public:
  using RelayBase::RelayBase;

  // A decoder has the parameter sets from each slice segment, and needs no SEI but the hash.
  void picture_hash(const PictureHash& hash) override { relay(&Listener::picture_hash, hash); }
  void other(const NalUnitHeader& header, const NalUnit& nal) override {
    relay(&Listener::other, header, nal);
  }
  void begin_slice_segment(const SliceSegment& segment) override {
    relay(&Listener::begin_slice_segment, segment);
  }
  void coding_tree_unit(const CodingTreeUnit& ctu) override { carry(pipeline_.next_unit(), ctu); }
  void end_slice_segment(std::optional<size_t> cabac_zero_words) override {
    relay(&Listener::end_slice_segment, cabac_zero_words);
  }
  void end_of_stream() override { relay(&Listener::end_of_stream); }

  // On the decoder's thread.
  void decode_unit(Unpacker& bytes) {
    carry(bytes, arrived_);
    decoder_.coding_tree_unit(arrived_);
  }

 private:
  template <class Carrier, class Record>
  static void carry(Carrier& bytes, Record& ctu) {
    bytes.values(&ctu.place);
    bytes.values(&ctu.sao);
    bytes.values(&ctu.end_of_slice_segment_flag);
    bytes.list(ctu.tree.coding_units);
    bytes.list(ctu.tree.transform_nodes);
    bytes.list(ctu.tree.residual_blocks);
    bytes.list(ctu.tree.coefficients);
    bytes.list(ctu.tree.pcm_samples);
  }

  alignas(64) CodingTreeUnit arrived_;
};

}  // namespace bitexact::hevc
