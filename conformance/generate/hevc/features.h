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

  std::set<std::string, std::less<>> names_;
};

}  // namespace bitexact::hevc
