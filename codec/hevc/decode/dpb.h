// The decoded picture buffer: reference picture marking (8.3.2) and output order (C.5.2).
#pragma once

#include <list>
#include <optional>

#include "codec/hevc/decode/references.h"
#include "codec/hevc/decode/sequence_rules.h"
#include "codec/picture/output.h"
#include "codec/picture/picture_pool.h"

namespace bitexact::hevc {

class Dpb {
 public:
  Dpb(Diagnostics& diagnostics, PictureSink sink) : diagnostics_(diagnostics), sink_(std::move(sink)) {}

  // Empties the buffer, at the start of a coded video sequence or at the end of the stream.
  void flush(bool with_output);

  // Applies the picture's RPS, makes room (C.5.2.2), and adds the picture. `output` lacks only the samples.
  DecodedPicture& begin_picture(const SliceSegment& segment, OutputPicture output);
  // C.5.2.3
  void end_picture(const Sps& sps, bool PicOutputFlag);

  // Those that are needed for output, in its order.
  std::vector<OutputPicture> waiting() const;

  const CurrentReferences& references() const { return references_; }
  // The pictures of the current RPS that are there.
  const std::vector<RpsMember>& rps() const { return rps_; }

 private:
  enum class Marking { unused, short_term, long_term };
  struct Entry {
    DecodedPicture picture;
    OutputPicture output;
    NalUnitHeader nal;
    Marking marking = Marking::short_term;
    bool in_rps = false;
    bool needed_for_output = false;
    int64_t PicLatencyCount = 0;
  };

  void apply_rps(const SliceSegment& segment, int poc);
  void apply_long_term(const SliceSegment& segment, int poc);
  Entry* take_into_rps(int64_t poc, int64_t poc_mask, Marking marking, bool used_by_curr_pic);
  RefPicture reference_to(const Entry* entry, const SliceSegment& segment, int64_t wanted_poc, int poc);
  bool output_is_due(const Sps& sps) const;
  bool bump();
  void remove_unneeded();

  Diagnostics& diagnostics_;
  PictureSink sink_;
  PicturePool pool_;
  std::list<Entry> entries_;  // the current picture is the last
  std::list<Entry> spare_;    // keeps the memory of motion grids
  CurrentReferences references_;
  std::vector<RpsMember> rps_;
  std::optional<int> last_output_poc_;
};

}  // namespace bitexact::hevc
