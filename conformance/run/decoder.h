// A decoder that is ready to run from this machine.
#pragma once

#include <string>
#include <vector>

#include "conformance/run/description.h"
#include "conformance/suite/vector.h"
#include "conformance/system/process.h"

namespace bitexact {

inline constexpr const char* kOwnDecoder = "bitexact";

struct Decoder {
  const std::string& name() const { return description.name; }
  bool is_own() const { return description.codecs.empty(); }
  bool is_wrapped() const { return !description.wrapper.empty(); }
  // As a suite names it.
  Confirmation confirmation() const { return {name(), version.empty() ? "unknown" : version}; }
  // Ours reads them all.
  bool reads_variants_of(const Vector& vector) const {
    return is_own() || description.variants.includes(vector.variants());
  }
  // Tells builds apart. It covers each program and script on this machine that the call names, and the user's
  // description, but no shared library.
  std::string program_md5() const;
  // The command runs here, and must be found.
  void set_reset(Words command);
  // Runs `command` behind the wrapper, if there is one.
  ProcessCall call(const Words& command, double timeout_seconds) const;

  DecoderDescription description;  // each command starts with the program as it was found
  std::string version;             // empty if it does not tell
};

std::vector<std::string> decoder_names();

struct DecoderSearch {
  DecoderDescription description;  // the first alternative
  std::optional<Decoder> found;
  std::string absence;  // why it was not found
};

// `name` may be the path of a TOML file. A `wrapper` replaces the description's own.
DecoderSearch search_decoder(const std::string& name, const Words& wrapper = {});

// Each name counts once. One that is unknown, or whose program is not installed, is a usage error.
std::vector<Decoder> find_decoders(const std::vector<std::string>& names, const Words& wrapper = {});

// The decoder named "command" that a template such as "TOOL {input} {output}" stands for. It needs both
// places, unless `output` is given.
Decoder command_decoder(const std::string& command_template, const Words& wrapper = {},
                        std::optional<OutputKind> output = {});

}  // namespace bitexact
