// The coder that fills records from bits.
#pragma once

#include "codec/bits/bit_reader.h"
#include "codec/cabac/decoder.h"
#include "codec/coder/coder.h"

namespace bitexact {

// Without `Observed`, the observer costs nothing.
template <bool Observed>
class BasicReader : public CoderBase<BasicReader<Observed>> {
 public:
  static constexpr bool kFills = true;

  BasicReader(const BitReader& bits, Diagnostics& diagnostics, Observer* observer = nullptr)
      : CoderBase<BasicReader>(diagnostics), bits_(bits), observer_(observer) {}

  template <class T, class Binarisation>
  [[gnu::always_inline]] void element(const Name& name, T& value, const Range& range,
                                      Binarisation binarisation) {
    const auto coded = binarisation(0);
    if (observed() && in_cabac_) observer_->interval(cabac_.range());
    if (observed()) observer_->element(name, coded, range, position());
    this->diagnostics().check(name, coded, range);
    value = static_cast<T>(coded);
  }

  void heading(const char* structure, std::initializer_list<Observer::Field> fields) {
    if (observed()) observer_->heading(structure, fields);
  }

  [[gnu::always_inline]] void ae_bypass_flags(const Name& name, int count, uint32_t& flags) {
    if (observed())
      CoderBase<BasicReader>::ae_bypass_flags(name, count, flags);
    else
      flags = cabac_.bypass_bits(count);
  }

  template <class Code>
  void in_registers(Code code) {
    if constexpr (Observed)
      code(*this);
    else
      with_copy(code);
  }

  uint32_t bits(int count, uint32_t /*value*/) { return bits_.read(count); }
  uint32_t exp_golomb(uint32_t /*codeNum*/) { return bits_.read_exp_golomb(); }
  bool byte_aligned() const { return bits_.position() % 8 == 0; }
  bool more_rbsp_data(bool /*planned*/) const { return bits_.more_rbsp_data(); }

  void start_cabac() {
    cabac_.start(bits_.bytes(), bits_.position() / 8);
    in_cabac_ = true;
  }
  [[gnu::always_inline]] bool bin(int ctxIdx, bool /*bin*/) {
    return seen(ctxIdx, cabac_.decision(this->context(ctxIdx)));
  }
  [[gnu::always_inline]] bool bypass(bool /*bin*/) { return seen(Observer::kBypass, cabac_.bypass()); }
  uint32_t bypass_bits(int count, uint32_t /*value*/) {
    const uint32_t bins = cabac_.bypass_bits(count);
    if (observed())
      while (count-- > 0) seen(Observer::kBypass, (bins >> count & 1) != 0);
    return bins;
  }
  // Every macroblock and CTU ends in one of these, which makes it the place to notice the end of the data.
  bool terminate(bool /*bin*/) {
    const bool last = seen(Observer::kTerminate, cabac_.terminate());
    if (cabac_.position() > bits_.size()) BitReader::throw_overrun();
    if (last) {
      bits_.seek(cabac_.position() - 1);
      in_cabac_ = false;
    }
    return last;
  }
  void align_bypass() { cabac_.align(); }

  size_t position() const { return in_cabac_ ? cabac_.position() : bits_.position(); }
  const BitReader& bit_reader() const { return bits_; }

 private:
  template <class Code>
  [[gnu::flatten]] void with_copy(Code code) {
    BasicReader copy = *this;
    code(copy);
    if (in_cabac_)
      cabac_ = copy.cabac_;
    else
      bits_ = copy.bits_;
  }

  bool observed() const { return Observed && observer_ != nullptr; }

  [[gnu::always_inline]] bool seen(int ctxIdx, bool bin) {
    if (observed()) observer_->bin(ctxIdx, bin);
    return bin;
  }

  CabacDecoder cabac_;
  BitReader bits_;
  bool in_cabac_ = false;
  Observer* observer_;
};

using Reader = BasicReader<false>;
using ObservedReader = BasicReader<true>;

}  // namespace bitexact
