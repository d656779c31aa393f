// A syntax function is written once, over a coder, which decides what "coding" an element does:
//
//   Reader   fills the record from bits         Writer   sends the record as bits
//   Drawer   fills the record from a Chooser
//
// `element(name, value, range, binarisation)` codes one syntax element. The binarisation is built from the
// coder's primitives (bits, exp_golomb, bin, bypass, ...). Each of those takes what a writer would send, and
// returns what was coded. `kFills` tells whether the coder fills records or sends them.
#pragma once

#include <cstdint>
#include <initializer_list>

#include "codec/bits/diagnostics.h"
#include "codec/bits/element.h"
#include "codec/cabac/context.h"

namespace bitexact {

// The descriptors of 7.2, and the commonest kinds of ae(v), in terms of the derived coder's primitives.
template <class Derived>
class CoderBase {
 public:
  explicit CoderBase(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}
  Diagnostics& diagnostics() const { return diagnostics_; }

  // The context variables that `bin` indexes. They stay the caller's.
  void use_contexts(Context* contexts) { contexts_ = contexts; }

  template <class T>
  void u(const Name& name, int bits, T& value, const Range& range) {
    self().element(name, value, range, [&](int64_t v) { return int64_t{self().bits(bits, v)}; });
  }
  template <class T>
  void u(const Name& name, int bits, T& value) {
    u(name, bits, value, unsigned_range(bits));
  }
  template <class T>
  void ue(const Name& name, T& value, const Range& range) {
    self().element(name, value, range, [&](int64_t v) { return int64_t{self().exp_golomb(v)}; });
  }
  // 9.2.2 in H.265, 9.1.1 in H.264
  template <class T>
  void se(const Name& name, T& value, const Range& range) {
    self().element(name, value, range, [&](int64_t v) {
      const int64_t codeNum = self().exp_golomb(v > 0 ? 2 * v - 1 : -2 * v);
      return codeNum % 2 == 1 ? (codeNum + 1) / 2 : -codeNum / 2;
    });
  }

  // A flag of one context-coded bin.
  [[gnu::always_inline]] void ae_flag(const Name& name, bool& value, int ctxIdx) {
    self().element(
        name, value, kFlag, [&](bool v) __attribute__((always_inline)) { return self().bin(ctxIdx, v); });
  }
  [[gnu::always_inline]] void ae_bypass_flag(const Name& name, bool& value) {
    self().element(
        name, value, kFlag, [&](bool v) __attribute__((always_inline)) { return self().bypass(v); });
  }
  // A run of up to 32 such flags, the first in the highest bit.
  void ae_bypass_flags(const Name& name, int count, uint32_t& flags) {
    uint32_t coded = 0;
    while (count-- > 0) {
      bool flag = (flags >> count & 1) != 0;
      ae_bypass_flag(name, flag);
      coded = coded << 1 | uint32_t{flag};
    }
    flags = coded;
  }
  // A 1 stops the engine before its last bit, which the syntax that follows must code.
  void ae_terminate_flag(const Name& name, bool& value, const Range& range = kFlag) {
    self().element(name, value, range, [&](bool v) { return self().terminate(v); });
  }
  // A fixed-length value in bypass bins.
  template <class T>
  void ae_bypass(const Name& name, int bits, T& value) {
    self().element(name, value, unsigned_range(bits),
                   [&](uint32_t v) { return self().bypass_bits(bits, v); });
  }

  // Calls `code` with this coder, or with a copy that a compiler can keep in registers while it codes a
  // block.
  template <class Code>
  void in_registers(Code code) {
    code(self());
  }

  // Tells an observer, if the coder has one, that a structure begins.
  void heading(const char* /*structure*/, std::initializer_list<Observer::Field> /*fields*/) {}

 protected:
  Context& context(int ctxIdx) { return contexts_[ctxIdx]; }

 private:
  Derived& self() { return static_cast<Derived&>(*this); }

  Diagnostics& diagnostics_;
  Context* contexts_ = nullptr;
};

// f(1)
template <class Coder>
void fixed_bit(Coder& c, const Name& name, int value, Breach breach = Breach::error) {
  c.u(name, 1, value, {value, value, breach});
}

template <class Coder>
void alignment_bits(Coder& c, const Name& name, int value, Breach breach = Breach::error) {
  while (!c.byte_aligned()) fixed_bit(c, name, value, breach);
}

// 7.3.2.11 in both standards
template <class Coder>
void rbsp_trailing_bits(Coder& c, Breach breach = Breach::error) {
  const Clause clause(c, "7.3.2.11");
  fixed_bit(c, "rbsp_stop_one_bit", 1, breach);
  alignment_bits(c, "rbsp_alignment_zero_bit", 0, breach);
  if (c.more_rbsp_data(false)) {
    if (breach == Breach::error) invalid("7.3.2.11", "the NAL unit goes on after its trailing bits");
    c.diagnostics().lapse("7.3.2.11", "the NAL unit goes on after its trailing bits");
  }
}

}  // namespace bitexact
