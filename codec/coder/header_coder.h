// Any coder behind virtual calls. Headers are not where the time goes, so their syntax functions take this,
// stand in source files and are compiled once.
#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "codec/coder/coder.h"

namespace bitexact {

class HeaderCoder {
 public:
  virtual ~HeaderCoder() = default;

  void flag(const Name& name, bool& value, const Range& range = kFlag) { u(name, 1, value, range); }
  template <class T>
  void u(const Name& name, int bits, T& value) {
    u(name, bits, value, unsigned_range(bits));
  }
  template <class T>
  void u(const Name& name, int bits, T& value, Range range) {
    range.max = std::min(range.max, unsigned_range(bits).max);
    assign(name, value, code(name, bits, static_cast<int64_t>(value), range));
  }
  template <class T>
  void ue(const Name& name, T& value, const Range& range) {
    assign(name, value, code(name, kUe, value, range));
  }
  void se(const Name& name, int& value, const Range& range) {
    assign(name, value, code(name, kSe, value, range));
  }

  // For an element whose `legal` range is harmless to overstep, as far as `usable`.
  void u(const Name& name, int bits, int& value, const Range& legal, const Range& usable) {
    u(name, bits, value, legal);
    diagnostics().check(name, value, usable);
  }
  template <class T>
  void ue(const Name& name, T& value, const Range& legal, const Range& usable) {
    ue(name, value, legal);
    diagnostics().check(name, value, usable);
  }

  // An element, in ue(v), that is the length of `list`.
  template <class T>
  void count(const Name& name, std::vector<T>& list, const Range& range) {
    int64_t size = std::ssize(list);
    ue(name, size, range);
    list.resize(size);
  }

  // The value of an element that is absent.
  template <class T, class V>
  void infer(T& value, const V& inferred) {
    value = inferred;
  }

  // The flags that fill an RBSP up to its trailing bits.
  void extension_data(const Name& name, std::vector<bool>& flags) {
    for (size_t i = 0; more_rbsp_data(i < flags.size()); ++i) {
      flags.resize(std::max(flags.size(), i + 1));
      bool value = flags[i];
      flag(name, value);
      flags[i] = value;
    }
  }

  virtual Diagnostics& diagnostics() const = 0;
  virtual bool byte_aligned() const = 0;
  // `planned` is the answer where there are no bits to ask.
  virtual bool more_rbsp_data(bool planned) const = 0;

 protected:
  static constexpr int kUe = -1;
  static constexpr int kSe = -2;

  // `descriptor` is a number of bits, kUe or kSe.
  virtual int64_t code(const Name& name, int descriptor, int64_t value, const Range& range) = 0;

 private:
  // A breach that is no error may still have brought a value that the record cannot hold.
  template <class T>
  void assign(const Name& name, T& value, int64_t coded) {
    if constexpr (std::is_integral_v<T> && sizeof(T) < sizeof(int64_t))
      diagnostics().check(name, coded, {std::numeric_limits<T>::min(), std::numeric_limits<T>::max()});
    value = static_cast<T>(coded);
  }
};

// The HeaderCoder over a Reader, Writer or Drawer, which it owns.
template <class Coder>
class Headers final : public HeaderCoder {
 public:
  template <class... Args>
  explicit Headers(Args&&... args) : coder(std::forward<Args>(args)...) {}

  Diagnostics& diagnostics() const override { return coder.diagnostics(); }
  bool byte_aligned() const override { return coder.byte_aligned(); }
  bool more_rbsp_data(bool planned) const override { return coder.more_rbsp_data(planned); }

  Coder coder;

 private:
  int64_t code(const Name& name, int descriptor, int64_t value, const Range& range) override {
    if (descriptor == kUe)
      coder.ue(name, value, range);
    else if (descriptor == kSe)
      coder.se(name, value, range);
    else
      coder.u(name, descriptor, value, range);
    return value;
  }
};

}  // namespace bitexact
