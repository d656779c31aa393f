// What a line of syntax says about its element, and who may watch or choose the element's value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>

namespace bitexact {

// A syntax element's name in the standard, with up to two subscripts.
struct Name {
  constexpr Name(const char* name, int first = -1, int second = -1) : text(name), i(first), j(second) {}
  std::string with_subscripts() const;

  const char* text;
  int i;
  int j;
};

// What a value outside its range means.
enum class Breach : uint8_t {
  error,
  lapse,    // decoding does not depend on it: a warning, or an error when strict
  ignored,  // the standard tells decoders to accept it
};

struct Range {
  constexpr bool contains(int64_t value) const { return value >= min && value <= max; }

  int64_t min = 0;
  int64_t max = 0;
  Breach breach = Breach::error;
};

constexpr Range exactly(int64_t value) { return {value, value}; }
constexpr Range harmless(Range range) { return {range.min, range.max, Breach::lapse}; }
constexpr Range others_reserved(Range range) { return {range.min, range.max, Breach::ignored}; }
// The range of a flag that may be 1 only where `allowed`.
constexpr Range only_if(bool allowed) { return {0, allowed ? 1 : 0}; }
constexpr Range unsigned_range(int bits) { return {0, (int64_t{1} << bits) - 1}; }
constexpr Range signed_range(int bits) {
  return {-(int64_t{1} << (bits - 1)), (int64_t{1} << (bits - 1)) - 1};
}

inline constexpr Range kFlag{0, 1};
inline constexpr Range kAnyUe{0, 0xfffffffe};

// Watches a coder: a tracer or a counter.
class Observer {
 public:
  struct Field {
    const char* name;
    int64_t value;
  };
  static constexpr int kBypass = -1;
  static constexpr int kTerminate = -2;

  virtual ~Observer() = default;
  // A structure begins: a NAL unit, a coding unit, a macroblock. The fields say which one.
  virtual void heading(const char* /*structure*/, std::initializer_list<Field> /*fields*/) {}
  // An element's bins come before it. `ctxIdx` may be kBypass or kTerminate.
  virtual void bin(int /*ctxIdx*/, bool /*value*/) {}
  // Comes between an element's bins and the element, for as long as the arithmetic decoder runs on.
  virtual void interval(unsigned /*ivlCurrRange*/) {}
  // `end` is the position in the RBSP, in bits, after the element.
  virtual void element(const Name& name, int64_t value, const Range& range, size_t end) = 0;
};

// Gives a drawing coder its values.
class Chooser {
 public:
  virtual ~Chooser() = default;
  // `planned` is the value that the record held before.
  virtual int64_t choose(const Name& name, const Range& range, int64_t planned) = 0;
};

}  // namespace bitexact
