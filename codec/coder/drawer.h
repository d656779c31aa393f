// The coder that fills records with a Chooser's values. It makes no bits: a Writer sends the records later.
#pragma once

#include "codec/coder/coder.h"

namespace bitexact {

class Drawer : public CoderBase<Drawer> {
 public:
  static constexpr bool kFills = true;

  Drawer(Chooser& chooser, Diagnostics& diagnostics) : CoderBase(diagnostics), chooser_(chooser) {}

  template <class T, class Binarisation>
  void element(const Name& name, T& value, const Range& range, Binarisation /*binarisation*/) {
    const int64_t chosen = chooser_.choose(name, range, static_cast<int64_t>(value));
    diagnostics().check(name, chosen, range);
    value = static_cast<T>(chosen);
  }

  static uint32_t bits(int /*count*/, uint32_t value) { return value; }
  static uint32_t exp_golomb(uint32_t codeNum) { return codeNum; }
  static bool byte_aligned() { return true; }
  static bool more_rbsp_data(bool planned) { return planned; }

  static void start_cabac() {}
  static bool bin(int /*ctxIdx*/, bool bin) { return bin; }
  static bool bypass(bool bin) { return bin; }
  static uint32_t bypass_bits(int /*count*/, uint32_t value) { return value; }
  static bool terminate(bool bin) { return bin; }
  static void align_bypass() {}

  static size_t position() { return 0; }

 private:
  Chooser& chooser_;
};

}  // namespace bitexact
