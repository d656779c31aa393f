// The SEI message that says which variants a stream's slices use. A parser takes it out of the stream, and
// marks each slice with its variants; a writer puts it back before the slices that need it.
#pragma once

#include <optional>
#include <vector>

#include "codec/bits/variants.h"
#include "codec/coder/sei.h"

namespace bitexact {

SeiMessage variant_message(Variants variants);

class VariantSignal {
 public:
  explicit VariantSignal(Codec codec) : codec_(codec) {}

  // For a parser, with the messages of each (prefix) SEI NAL unit. True if they are the signal.
  bool take(const std::vector<SeiMessage>& messages);

  // Both are called for the first slice of each access unit; `random_access` marks an IDR or IRAP one.
  // For a parser: the variants of the access unit.
  Variants begin_reading(bool random_access);
  // For a writer: whether variant_message() must go before the slice.
  bool begin_writing(bool random_access, Variants variants);

  // For a parser, at the end of the stream: throws if a signal still waits for its picture.
  void end_reading() const;

  Variants current() const { return current_.value_or(Variants{}); }

 private:
  Codec codec_;
  std::optional<Variants> pending_;
  std::optional<Variants> current_;  // none before the first access unit
};

}  // namespace bitexact
