#pragma once

#include <set>
#include <string>

#include "codec/hevc/syntax/listener.h"

namespace bitexact::hevc {

// Notes the tools that a stream's records use.
class Features final : public Listener {
 public:
  void begin_slice_segment(const SliceSegment& segment) override;
  void coding_tree_unit(const CodingTreeUnit& ctu) override;
  void note(bool used, const char* name);

  const std::set<std::string, std::less<>>& names() const { return names_; }

 private:
  void note_parameter_sets(const Sps& sps, const Pps& pps);
  void note_references(const PictureHeader& picture);

  std::set<std::string, std::less<>> names_;
  std::array<bool, 2> had_sao_{};  // in luma and in chroma
  unsigned sub_layers_ = 0;        // a bit for each
};

}  // namespace bitexact::hevc
