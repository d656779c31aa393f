#pragma once

#include "codec/hevc/syntax/listener.h"
#include "conformance/generate/labels.h"

namespace bitexact::hevc {

// Notes the tools that a stream's records use.
class Features final : public Listener, public Labels {
 public:
  void begin_slice_segment(const SliceSegment& segment) override;
  void coding_tree_unit(const CodingTreeUnit& ctu) override;

 private:
  void note_parameter_sets(const Sps& sps, const Pps& pps);
  void note_references(const PictureHeader& picture);

  std::array<bool, 2> had_sao_{};  // in luma and in chroma
  unsigned sub_layers_ = 0;        // a bit for each
};

}  // namespace bitexact::hevc
