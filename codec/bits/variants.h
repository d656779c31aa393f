// The syntax variants: other spellings of the residual in CABAC slices. docs/variants.md specifies them.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "codec/bits/codec.h"

namespace bitexact {

// Each value is the variant's bit in a stream's flags.
enum class Variant {
  sign_estimate,
  run_level,
  ordered_coeffs,
  sig_template,
  sig_template_full,
  sig_position,
  sign_after_level,
  same_sign,
  sign_predict,
};

// A set of variants. The empty one is the standard syntax.
class Variants {
 public:
  constexpr Variants() = default;
  constexpr explicit Variants(uint16_t flags) : flags_(flags) {}
  constexpr Variants(std::initializer_list<Variant> variants) {
    for (const Variant variant : variants) flags_ |= bit(variant);
  }

  // From names with commas between them, or "standard". An unknown name or an illegal mix is a usage error.
  static Variants parse(std::string_view names);
  // The union of all.
  static Variants every();
  // Every set that a stream of this standard may have but the empty one, single variants first.
  static std::vector<Variants> all_for(Codec codec);

  constexpr bool standard() const { return flags_ == 0; }
  constexpr bool has(Variant variant) const { return (flags_ & bit(variant)) != 0; }
  constexpr bool includes(Variants others) const { return (others.flags_ & ~flags_) == 0; }
  // The union, which need not be a mix that a stream can have.
  constexpr Variants operator|(Variants others) const { return Variants(flags_ | others.flags_); }
  constexpr uint16_t flags() const { return flags_; }
  // As parse() takes them.
  std::string names() const;

  // Why no stream of this standard can have the set; empty if one can.
  std::string objection(Codec codec) const;
  // Throws the objection as a usage error.
  void check_for(Codec codec) const;

  bool operator==(const Variants&) const = default;

 private:
  static constexpr uint16_t bit(Variant variant) {
    return static_cast<uint16_t>(1 << static_cast<int>(variant));
  }

  uint16_t flags_ = 0;
};

}  // namespace bitexact
