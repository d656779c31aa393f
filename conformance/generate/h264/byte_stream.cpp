#include "conformance/generate/h264/byte_stream.h"

#include <algorithm>
#include <sstream>

#include "codec/h264/syntax/stream_writer.h"
#include "conformance/generate/h264/promises.h"
#include "conformance/generate/h264/rate_limits.h"
#include "conformance/generate/h264/sequence.h"
#include "conformance/generate/tags.h"

namespace bitexact::h264 {
namespace {

NalUnit nal_unit(int nal_ref_idc, int nal_unit_type, Bytes rbsp) {
  rbsp.insert(rbsp.begin(), static_cast<uint8_t>(nal_ref_idc << 5 | nal_unit_type));
  NalUnit nal;
  append_escaped(nal.bytes, rbsp);
  return nal;
}

class Packer {
 public:
  Packer(Workshop& w, std::vector<Sequence> sequences)
      : w_(w),
        random_(w.random),
        sequences_(std::move(sequences)),
        writer_(w.diagnostics, [this](const NalUnit& nal) { written_ = nal; }) {}

  std::string pack() {
    for (Sequence& sequence : sequences_) {
      for (AccessUnit& unit : sequence.access_units) furnish(unit);
      make_promises(w_, sequence, sequences_.size() == 1, std::ssize(sps_unit(sequence.sps).bytes));
    }
    send_next_sps_early();
    for (size_t i = 0; i < sequences_.size(); ++i) {
      const std::vector<AccessUnit>& units = sequences_[i].access_units;
      for (size_t j = 0; j < units.size(); ++j) add(i, units[j], j + 1 == units.size() || units[j + 1].idr);
      if (i > 0 && !same_buffer(sequences_[i - 1].sps, sequences_[i].sps))
        w_.add_tag(tag::kOpenOutput);  // C.4.4
    }
    if (uses("end-markers", 20, 70)) stream_.push_back(nal_unit(0, kEndOfStream, {}));
    if (uses("zero-padding", 0, 70)) stream_.back().framing.zeros_after = random_.between(1, 20);
    std::ostringstream bytes;
    for (const NalUnit& nal : stream_) write_byte_stream_nal_unit(bytes, nal);
    return std::move(bytes).str();
  }

 private:
  // Whether to use, at this place, a tool that `streams` in 100 streams have.
  bool wants(const char* tool, int streams, int percent) {
    return w_.has(tool, streams) && random_.chance(w_.plain ? std::max(percent, 80) : percent);
  }
  bool uses(const char* tool, int streams, int percent) {
    const bool used = wants(tool, streams, percent);
    w_.note(tool, used);
    return used;
  }
  bool uses_ignored(const char* tool, int streams, int percent) {
    if (!uses(tool, streams, percent)) return false;
    w_.add_tag(tag::kIgnoredData);
    return true;
  }

  // Rich in the bytes that need emulation prevention.
  Bytes any_bytes(int count) {
    Bytes bytes(count);
    for (uint8_t& byte : bytes)
      byte = random_.chance(60) ? random_.pick({0, 0, 0, 1, 2, 3}) : random_.between(0, 255);
    return bytes;
  }
  NalUnit opaque_unit(int nal_ref_idc, int nal_unit_type, Bytes start = {}) {
    for (const uint8_t byte : any_bytes(random_.between(0, 30))) start.push_back(byte);
    start.push_back(kTrailingBits);
    return nal_unit(nal_ref_idc, nal_unit_type, std::move(start));
  }

  int parameter_set_priority() { return w_.between("nal_ref_idc", 1, 3); }
  NalUnit sps_unit(const Sps& sps) {
    writer_.sequence_parameter_set({parameter_set_priority(), kSps}, sps);
    return written_;
  }
  NalUnit sei_unit(const std::vector<SeiMessage>& messages) {
    writer_.sei({0, kSei}, messages);
    return written_;
  }

  // 7.3.2.1.2. Only an SPS that no picture uses can announce auxiliary pictures, as none are sent.
  NalUnit sps_extension(const Sps& sps, bool unused) {
    BitWriter bits;
    bits.write_exp_golomb(sps.seq_parameter_set_id);
    const int aux_format_idc = unused ? random_.between(0, 3) : 0;
    bits.write_exp_golomb(aux_format_idc);
    if (aux_format_idc != 0) {
      bits.write_exp_golomb(0);          // bit_depth_aux_minus8
      bits.write(1 + 9 + 9, 255U << 9);  // alpha_incr_flag, alpha_opaque_value, alpha_transparent_value
    }
    bits.write(2, 1);  // additional_extension_flag, rbsp_stop_one_bit
    while (bits.position() % 8 != 0) bits.write(1, 0);
    return nal_unit(parameter_set_priority(), kSpsExtension, bits.bytes());
  }

  // No picture binds it, so it may have any size and promise anything.
  void add_unused_sps(std::vector<NalUnit>& units) {
    GenerateRequest request = w_.request;
    request.seed = random_.seed();
    Workshop other(request);
    other.tools = {
        {"reserved-values", false}, {"hrd", random_.chance(60)}, {"vui", true}, {"restrictions", true}};
    if (!request.width && !request.height && random_.chance(50)) {
      const int64_t side = 16 * random_.pick({1, 2, 120, 256, 1055});
      const bool wide = random_.chance(50);
      other.request.width = exactly(wide ? side : 16);
      other.request.height = exactly(wide ? 16 : side);
      other.tools["interlace"] = false;
    }
    Sequence unused{*plan_sequence(other, 1, nullptr).sps, {}, {{}, random_.chance(50)}};
    const int id = unused.sps.seq_parameter_set_id;
    if (std::ranges::any_of(sequences_, [&](const Sequence& s) { return s.sps.seq_parameter_set_id == id; }))
      return;
    w_.note("unused-sps");
    make_promises(other, unused, true, 0);
    units.push_back(sps_unit(unused.sps));
    if (uses_ignored("sps-extension", 5, 70)) units.push_back(sps_extension(unused.sps, true));
  }

  SeiMessage any_message(const AccessUnit& unit) {
    const int size = random_.chance(20) ? random_.pick({254, 255, 256, 510}) : random_.between(0, 20);
    if (uses_ignored("reserved-sei", 25, 50))
      return {random_.pick({random_.between(60, 130), 254, 255, 256, 1000}), any_bytes(size)};
    if (random_.chance(40)) return {3, Bytes(size, 0xff)};  // filler_payload
    // recovery_point: recovery_frame_cnt 0, exact_match_flag 1. Leading pictures would make that untrue.
    if (unit.idr && !w_.noted("negative-order") && random_.chance(50)) return {6, {0xc4}};
    return {5, any_bytes(16 + size)};  // user_data_unregistered
  }

  // The header of a unit of a scalable stream (G.7.3.1.1), for its base layer or for the next.
  static Bytes layer_header(const AccessUnit& unit, bool base) {
    return {static_cast<uint8_t>(unit.idr ? 0xc0 : 0x80), static_cast<uint8_t>(base ? 0x80 : 0x10), 0x07};
  }

  void add_slice(const AccessUnit& unit, NalUnit slice, std::vector<NalUnit>& units) {
    const int nal_ref_idc = slice.bytes[0] >> 5;
    if (uses_ignored("higher-layers", 4, 100)) {
      Bytes rbsp(nal_ref_idc != 0 ? 4 : 3, 0x20);  // G.7.3.2.12.1: no base picture is stored, no extension
      std::ranges::copy(layer_header(unit, true), rbsp.begin());
      units.push_back(nal_unit(nal_ref_idc, kPrefix, rbsp));
    }
    w_.note("cabac-zero-words", slice.bytes.back() == 3);
    if (unit.cabac && uses("cabac-zero-words", 10, 40))
      append_escaped(slice.bytes, Bytes(2 * size_t(random_.between(1, 20))));
    units.push_back(std::move(slice));
    if (uses("filler", 10, 30)) {
      Bytes rbsp(random_.between(0, 40), 0xff);
      rbsp.push_back(kTrailingBits);
      units.push_back(nal_unit(0, kFillerData, rbsp));
    }
    if (uses_ignored("reserved-nal-units", 5, 25)) {
      constexpr std::array kTypes{0, 31, 22, 24, 23, 25, 26, 27, 28, 29, 30};
      const int type = kTypes[opaque_units_++ % kTypes.size()];
      units.push_back(opaque_unit(random_.between(0, 3), type));
    }
  }

  // Adds all that does not depend on the final SPS.
  void furnish(AccessUnit& unit) {
    if (wants("unused-sps", 10, 20)) add_unused_sps(unit.parameter_sets);
    // A subset SPS of a profile that no decoder knows.
    if (unit.has_sps && uses_ignored("higher-layers", 4, 100))
      unit.parameter_sets.push_back(opaque_unit(parameter_set_priority(), kSubsetSps, {0xfe}));
    std::vector<NalUnit> units;
    if (uses_ignored("reserved-nal-units", 5, 25)) {
      const int type = random_.between(17, 18);
      units.push_back(opaque_unit(random_.between(0, 3), type));
    }
    if (uses("sei-messages", 20, 40)) {
      std::vector<SeiMessage> messages(random_.between(1, 3));
      for (SeiMessage& message : messages) message = any_message(unit);
      units.push_back(sei_unit(messages));
    }
    for (NalUnit& nal : unit.units) {
      if (is_slice(nal))
        add_slice(unit, std::move(nal), units);
      else
        units.push_back(std::move(nal));
    }
    if (uses_ignored("higher-layers", 4, 80))
      units.push_back(
          opaque_unit(unit.references.empty() ? 0 : 1, kSliceExtension, layer_header(unit, false)));
    unit.units = std::move(units);
  }

  // It waits through the first sequence, unless a fixed rate leaves no time for its bytes there.
  void send_next_sps_early() {
    if (sequences_.size() < 2 ||
        sequences_[0].sps.seq_parameter_set_id == sequences_[1].sps.seq_parameter_set_id ||
        sequences_[0].sps.vui.fixed_frame_rate_flag || !uses("early-sps", 60, 100))
      return;
    add_sps(1, sequences_[0].access_units.front().parameter_sets);
    sequences_[1].access_units.front().has_sps = false;
  }

  // Table 7-5: a bit for each of P, B and I.
  NalUnit delimiter(const AccessUnit& unit) {
    constexpr std::array kSliceTypes{4U, 5U, 7U, 0U, 0U, 4U, 5U, 7U};
    std::vector<int> fitting;
    for (int type = 0; type < 8; ++type)
      if ((unit.slice_types & ~kSliceTypes[type]) == 0 && w_.pins.allows("primary_pic_type", type))
        fitting.push_back(type);
    if (fitting.empty()) throw Unmet("primary_pic_type rules out a picture's slices");
    const int type = stream_.empty() || random_.chance(30) ? fitting.front() : random_.pick(fitting);
    return nal_unit(0, kAccessUnitDelimiter, {static_cast<uint8_t>(type << 5 | 0x10)});
  }

  void add_sps(size_t index, std::vector<NalUnit>& units) {
    const Sps& sps = sequences_[index].sps;
    units.push_back(sps_unit(sps));
    if (uses_ignored("sps-extension", 5, 100)) units.push_back(sps_extension(sps, false));
  }

  void add(size_t index, const AccessUnit& unit, bool before_idr) {
    const Sps& sps = sequences_[index].sps;
    std::vector<NalUnit> units;
    if (uses("delimiters", 25, 100)) units.push_back(delimiter(unit));
    if (unit.has_sps) add_sps(index, units);
    units.insert(units.end(), unit.parameter_sets.begin(), unit.parameter_sets.end());
    if (!unit.timing.empty()) units.push_back(sei_unit(unit.timing));
    units.insert(units.end(), unit.units.begin(), unit.units.end());
    if (before_idr && uses("end-markers", 20, 70)) units.push_back(nal_unit(0, kEndOfSequence, {}));
    int64_t bytes = 1;  // an end of stream may follow
    for (NalUnit& nal : units) {
      // B.1.2
      const int type = type_of(nal);
      const bool zero_byte = &nal == units.data() || type == kSps || type == kPps || type == kSubsetSps;
      nal.framing.zeros_before = zero_byte || w_.plain ? 3 : random_.between(2, 3);
      if (uses("zero-padding", 0, 40)) nal.framing.zeros_before += random_.between(1, kMostFramingBytes - 4);
      bytes += std::ssize(nal.bytes);
    }
    check_size(sps, unit, bytes, stream_.empty());
    stream_.insert(stream_.end(), units.begin(), units.end());
  }

  Workshop& w_;
  Random& random_;
  std::vector<Sequence> sequences_;
  size_t opaque_units_ = 0;
  NalUnit written_;
  StreamWriter writer_;
  std::vector<NalUnit> stream_;
};

}  // namespace

std::string byte_stream(Workshop& w, std::vector<Sequence> sequences) {
  return std::make_unique<Packer>(w, std::move(sequences))->pack();
}

}  // namespace bitexact::h264
