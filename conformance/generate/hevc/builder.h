// Turns records into NAL units, and decodes them on the way, so that each picture gets its hash.
#pragma once

#include <functional>

#include "codec/hevc/decode/decoder.h"
#include "codec/hevc/syntax/profiles.h"
#include "codec/hevc/syntax/stream_writer.h"
#include "conformance/generate/hevc/features.h"

namespace bitexact::hevc {

struct AccessUnit {
  std::vector<NalUnit> nal_units;
  int TemporalId = 0;
  int lowest_slice_type = kSliceI;
  const Picture* picture = nullptr;  // null for a RASL picture that is not decoded
};

class Builder {
 public:
  // Fills the record for `ctu.place`, hands it to decode(), and moves `state` past it.
  using Fill = std::function<void(SyntaxState& state, CodingTreeUnit& ctu)>;

  explicit Builder(Diagnostics& diagnostics);
  Builder(const Builder&) = delete;
  Builder& operator=(const Builder&) = delete;

  void vps(const Vps& vps) { writer_.vps({{VPS_NUT}, {}}, vps); }
  void sps(const Sps& sps) { writer_.sps({{SPS_NUT}, {}}, sps); }
  void pps(const Pps& pps, int TemporalId = 0) { writer_.pps({{PPS_NUT, 0, TemporalId + 1}, {}}, pps); }
  void slice_segment(const SliceSegment& segment, int ctbs, const Fill& fill);
  // May throw, and may be called again with another record for the same CTU. Returns the picture so far.
  const Picture* decode(const CodingTreeUnit& ctu);

  // Of the last coding unit of the CTU that was decoded last.
  int last_QpY(const CodingTreeUnit& ctu);

  // Adds the picture's MD5, and gives all since the last picture for the caller to add to and send().
  AccessUnit end_picture();
  void send(const AccessUnit& unit);
  // How many pictures are decoded but not yet output.
  int waiting() const { return waiting_; }
  GeneratedStream finish(const Profile& profile, const PictureFormat& first_format);

  Features features;

 private:
  AccessUnit unit_;
  std::string bytes_;
  int waiting_ = 0;
  bool pic_output_flag_ = false;
  StreamWriter writer_;
  Decoder decoder_;
  PictureWalk walk_;
  CodingTreeUnit ctu_;
};

NalUnit nal_unit_of(const NalUnitHeader& header, const Bytes& rbsp);
NalUnit sei_nal_unit(int nal_unit_type, int TemporalId, std::vector<SeiMessage> messages);

}  // namespace bitexact::hevc
