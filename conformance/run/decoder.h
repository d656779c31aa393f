// A decoder that is ready to run on this machine.
#pragma once

#include <string>
#include <vector>

#include "conformance/run/description.h"
#include "conformance/suite/vector.h"

namespace bitexact {

inline constexpr const char* kOwnDecoder = "bitexact";

struct Decoder {
  const std::string& name() const { return description.name; }
  bool is_own() const { return program.empty(); }
  // Ours reads them all.
  bool reads_variants_of(const Vector& vector) const {
    return is_own() || description.variants.includes(vector.variants());
  }

  DecoderDescription description;
  Path program;
  std::string version;  // empty if it does not tell
};

std::vector<std::string> decoder_names();

// Each name counts once. One that is unknown, or whose program is not installed, is a usage error.
std::vector<Decoder> find_decoders(const std::vector<std::string>& names);

// The decoder named "command" that a template such as "TOOL {input} {output}" stands for.
Decoder command_decoder(const std::string& command_template);

}  // namespace bitexact
