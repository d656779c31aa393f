#include "codec/h264/syntax/parameter_sets.h"

#include "codec/coder/reader.h"

namespace bitexact::h264 {

std::shared_ptr<const Sps> ParameterSets::read_sps(const BitReader& payload) {
  Sps sps;
  sps.seq_parameter_set_id = -1;
  std::optional<Error> fault;
  try {
    Headers<ObservedReader> c(payload, diagnostics_, observer_);
    seq_parameter_set_rbsp(c, sps);
  } catch (const Error& error) {
    broken_.note("an SPS", error);
    fault = error;
  }
  if (sps.seq_parameter_set_id < 0) return nullptr;
  StoredSps& stored = sps_[sps.seq_parameter_set_id];
  // Encoders do cut the VUI short, and decoding can do without it.
  if (fault && !sps.vui_parameters_present_flag) {
    stored = {nullptr, fault};
    return nullptr;
  }
  if (fault) sps.vui = {};
  if (!stored.sps || *stored.sps != sps) stored = {std::make_shared<Sps>(sps), {}};
  return fault ? nullptr : stored.sps;
}

void ParameterSets::parse(StoredPps& stored, Observer* observer) {
  const std::shared_ptr<const Sps>& sps = sps_[stored.seq_parameter_set_id].sps;
  diagnostics_.limits.check_picture_size(sps->format().width, sps->format().height);
  BitReader bits(stored.rbsp);
  bits.seek(8);
  Headers<ObservedReader> c(bits, diagnostics_, observer);
  Pps pps;
  pic_parameter_set_rbsp(c, pps, *sps);
  const bool same = stored.read.pps && *stored.read.pps == pps;
  stored.read = {sps, same ? stored.read.pps : std::make_shared<Pps>(pps)};
}

std::optional<ActiveParameterSets> ParameterSets::read_pps(const BitReader& payload) {
  try {
    const Clause clause(diagnostics_, "7.4.2.2");
    BitReader ids = payload;
    const uint32_t pic_parameter_set_id = ids.read_exp_golomb();
    diagnostics_.check("pic_parameter_set_id", pic_parameter_set_id, {0, 255});
    StoredPps& stored = pps_[pic_parameter_set_id];
    stored.rbsp.clear();
    stored.read.sps = nullptr;
    const uint32_t seq_parameter_set_id = ids.read_exp_golomb();
    diagnostics_.check("seq_parameter_set_id", seq_parameter_set_id, {0, 31});
    stored.seq_parameter_set_id = seq_parameter_set_id;
    stored.rbsp.assign(payload.bytes().begin(), payload.bytes().end());
    if (!sps_[seq_parameter_set_id].sps) return {};
    parse(stored, observer_);
    return stored.read;
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::invalid) broken_.note("a PPS", error);
    return {};
  }
}

ActiveParameterSets ParameterSets::activate(int pic_parameter_set_id) {
  StoredPps& pps = pps_[pic_parameter_set_id];
  if (pps.rbsp.empty())
    invalid("7.4.1.2.1", "the slice needs PPS {}, which is missing", pic_parameter_set_id);
  const StoredSps& sps = sps_[pps.seq_parameter_set_id];
  if (sps.fault) invalid("", "the slice needs SPS {}, where {}", pps.seq_parameter_set_id, sps.fault->what());
  if (!sps.sps) invalid("7.4.1.2.1", "the slice needs SPS {}, which is missing", pps.seq_parameter_set_id);
  try {
    if (pps.read.sps != sps.sps) parse(pps, nullptr);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::invalid) throw;
    invalid("", "the slice needs PPS {}, where {}", pic_parameter_set_id, error.what());
  }
  return pps.read;
}

}  // namespace bitexact::h264
