// What one stream is made of. Each tool and each oddity is drawn once for the whole stream, so that a
// decoder's fault in one of them fails few streams, and hides no other.
#pragma once

#include <map>

#include "codec/hevc/syntax/profiles.h"
#include "conformance/generate/steering.h"

namespace bitexact::hevc {

class Recipe : public Steering {
 public:
  // Beside elements, the pins may name the traits of recipe.cpp, and "plain", which leaves out all oddities
  // that are not pinned and all that widely used decoders get wrong.
  explicit Recipe(const GenerateRequest& wishes);

  // A trait goes by the flag that enables it, or by a name with hyphens where there is none.
  bool has(std::string_view trait) const { return traits_.at(trait); }
  // Whether the stream keeps to tools that FFmpeg decodes rightly. If not, it keeps to what HM can follow.
  bool cautious() const { return cautious_; }
  // Whether only FFmpeg may be able to confirm the stream.
  bool trips_hm() const { return trips_hm_; }
  // FFmpeg scales wrongly at the two highest QPs of 12 bits.
  bool shuns_high_qps(const Sps& sps) const { return cautious_ && sps.BitDepth(0) == 12; }
  Range slice_qps(const Sps& sps) const {
    return shuns_high_qps(sps) ? Range{-12, 40} : Range{-sps.QpBdOffset(0), 51};
  }
  // For an element that may have any value of 32 bits.
  int64_t largest_ue() const { return has("huge-values") ? kAnyUe.max : 1000; }
  // Makes the flag of each trait 0, or, if the stream has the trait, 1 in `percent` of the draws.
  void enable_traits(Choices& choices, int percent) const;

  const Profile& profile;

 private:
  bool cautious_ = false;
  bool trips_hm_ = false;
  std::map<std::string_view, bool> traits_;
};

}  // namespace bitexact::hevc
