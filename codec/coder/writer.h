// The coder that sends records as bits.
#pragma once

#include "codec/bits/bit_writer.h"
#include "codec/cabac/encoder.h"
#include "codec/coder/coder.h"

namespace bitexact {

class Writer : public CoderBase<Writer> {
 public:
  static constexpr bool kFills = false;

  // A forger makes invalid streams: it may send any other value for an element. The record keeps its own, so
  // all that follows is sent as if nothing had happened.
  explicit Writer(Diagnostics& diagnostics, Chooser* forger = nullptr)
      : CoderBase(diagnostics), forger_(forger) {}

  template <class T, class Binarisation>
  void element(const Name& name, T& value, const Range& range, Binarisation binarisation) {
    auto sent = static_cast<int64_t>(value);  // NOLINT(bugprone-signed-char-misuse): it is a number
    diagnostics().check(name, sent, range);
    if (forger_ != nullptr) [[unlikely]]
      sent = forger_->choose(name, range, sent);
    binarisation(sent);
  }

  uint32_t bits(int count, uint32_t value) {
    bits_.write(count, value);
    return value;
  }
  uint32_t exp_golomb(uint32_t codeNum) {
    bits_.write_exp_golomb(codeNum);
    return codeNum;
  }
  bool byte_aligned() const { return bits_.position() % 8 == 0; }
  static bool more_rbsp_data(bool planned) { return planned; }

  void start_cabac() { cabac_.start(); }
  bool bin(int ctxIdx, bool bin) {
    cabac_.decision(bits_, context(ctxIdx), bin);
    return bin;
  }
  bool bypass(bool bin) {
    cabac_.bypass(bits_, bin);
    return bin;
  }
  uint32_t bypass_bits(int count, uint32_t value) {
    uint32_t bins = 0;
    while (count-- > 0) bins = bins << 1 | uint32_t{bypass((value >> count & 1) != 0)};
    return bins;
  }
  bool terminate(bool bin) {
    cabac_.terminate(bits_, bin);
    return bin;
  }
  void align_bypass() { cabac_.align(); }

  size_t position() const { return bits_.position(); }
  const std::vector<uint8_t>& bytes() const { return bits_.bytes(); }
  int64_t bin_count() const { return cabac_.bin_count(); }

 private:
  BitWriter bits_;
  CabacEncoder cabac_;
  Chooser* forger_;
};

}  // namespace bitexact
