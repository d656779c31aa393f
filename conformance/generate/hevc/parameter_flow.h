// Decides when parameter sets are sent: new ones, repeats, and those that wait or are never used.
#pragma once

#include "conformance/generate/hevc/builder.h"
#include "conformance/generate/hevc/parameter_sets.h"

namespace bitexact::hevc {

struct Sequence {
  SequencePlan plan;
  Shape shape;
  std::shared_ptr<const Sps> sps;
  Vps vps;
};

class ParameterFlow {
 public:
  ParameterFlow(Recipe& recipe, Builder& builder, const std::vector<Sequence>& sequences)
      : recipe_(recipe), builder_(builder), sequences_(sequences) {}

  // Sends those that come before picture `index` of a sequence, and gives the ones that it will use.
  ActiveParameterSets before_picture(const Sequence& sequence, int index);

 private:
  struct SentPps {
    std::shared_ptr<const Pps> pps;
    int TemporalId = 0;
  };

  void begin_sequence(const Sequence& sequence);
  void send_new_pps(const Sequence& sequence, int TemporalId);
  void send_repeats(const Sequence& sequence, int TemporalId);
  void send_next_early(const Sequence& sequence);
  void send_spares(const Sequence& sequence);
  bool has_pps(int id) const;

  Recipe& recipe_;
  Builder& builder_;
  const std::vector<Sequence>& sequences_;
  std::vector<SentPps> pps_;             // of the current sequence; the first is of the lowest sub-layer
  const Sequence* announced_ = nullptr;  // whose VPS and SPS have come ahead of it
};

}  // namespace bitexact::hevc
