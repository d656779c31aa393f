// A stream that may begin anywhere, and may be broken anywhere.
#pragma once

#include "codec/operation.h"
#include "codec/unit_kind.h"

namespace bitexact {

using Tell = std::function<void(const std::string&)>;

// Gives NAL units from a *starting point*: an IDR or IRAP picture or, in H.264, a recovery point, once an SPS
// and a PPS have come. The parameter sets that were passed over come first.
class Capture final : public NalSource {
 public:
  // `tell` hears what is passed over.
  Capture(std::istream& input, const Limits& limits, Tell tell);
  Codec codec() const { return source_.codec(); }

  // Goes to the first starting point or, after an error in the latest NAL unit, to the next. False if there
  // is none.
  bool find_start();
  bool next(NalUnit& nal) override;

  // How many the input has before the latest NAL unit, and about how many pictures before the latest start.
  int64_t nal_units_before() const { return given_; }
  int64_t pictures_before_start() const { return start_picture_; }

 private:
  struct Unit {
    NalUnit nal;
    UnitKind kind;
    int64_t index = 0;
  };

  ByteStreamReader at_start_code(std::istream& input);
  bool read();
  bool at_starting_point() const;
  void queue_start();

  Limits limits_;
  Tell tell_;
  size_t loose_bytes_ = 0;  // before the first start code
  DetectingSource source_;

  std::vector<Unit> recent_;  // the latest NAL unit, and those before it back to a slice
  size_t recent_bytes_ = 0;
  std::deque<Unit> sets_;  // the earlier parameter sets, each once
  size_t sets_bytes_ = 0;
  std::deque<Unit> queue_;
  int64_t units_ = 0;
  int64_t slices_ = 0;
  int64_t pictures_ = 0;
  int64_t given_ = -1;
  int64_t start_ = -1;  // the index of the latest start's slice
  int64_t start_picture_ = 0;
  bool begun_ = false;
  bool reading_ = false;  // stays set if the input fails, after which nothing more can be read
};

// As `decode`, on one thread. `report` gets each error, and decoding goes on at the next starting point.
void decode_capture(Capture& capture, const StreamOptions& options, const PictureSink& sink,
                    const std::function<void(const Error&)>& report);

}  // namespace bitexact
