// A decoder as data: how to call it, what it cannot do, and how it lays its pictures out.
// docs/decoders.md gives the meaning of each key.
#pragma once

#include <limits>
#include <map>
#include <string>
#include <vector>

#include "conformance/container/packaging.h"
#include "conformance/diagnose/layout.h"
#include "conformance/suite/facts.h"

namespace bitexact {

using Words = std::vector<std::string>;

enum class OutputKind { file, pipe, md5 };

// A usage error for any other word than these three.
OutputKind output_kind_named(const std::string& name);

// The variants that a decoder is said to read, by one name or "all". Any other word is a usage error.
Variants declared_variants(const std::string& name);

struct PictureSize {
  int width = 0;
  int height = 0;
};

// What a decoder does with one standard. By default, everything.
struct Support {
  // Why a stream cannot be given to the decoder, or nothing. `features` are those that its suite lists.
  std::string objection(const StreamFacts& facts, const Words& features) const;

  Words command{};  // the program, and arguments with places such as {input}
  Words probe{};    // a command that must exit with 0, or the decoder lacks this standard
  Packaging input = Packaging::annex_b;
  OutputKind output = OutputKind::file;
  std::string md5_marker{};
  OutputLayout layout{};
  // Against a fall-back to software.
  Words must_print{};
  Words must_not_print{};
  // Signs of a crash, beyond those that we know.
  Words abort_texts{};
  std::vector<int> abort_exit_codes{};

  // An empty list stands for all.
  Words profiles{};
  Words chroma_formats{};
  std::vector<int> bit_depths{};
  bool unequal_depths = true;
  bool depth_changes = true;
  bool size_changes = true;
  PictureSize min_size{};
  PictureSize max_size{std::numeric_limits<int>::max(), std::numeric_limits<int>::max()};
  Words missing_features{};
};

struct DecoderDescription {
  std::string name;
  std::map<Codec, Support> codecs{};
  std::string summary{};
  bool untested = false;
  Path folder{};        // of its file, if it has one
  Words other_names{};  // of the program
  Words wrapper{};
  Words reset{};  // brings a lost target back; it runs here, not behind the wrapper
  // The version is the word after the marker, in what the command prints.
  Words version_command{};
  std::string version_marker{};
  // Runs it in an empty folder, on files with short plain names. Otherwise it runs where the user is.
  bool isolated = false;
  Variants variants{};  // that it reads, alone and in every mix
  std::string text{};   // of its file; empty unless that is the user's
};

}  // namespace bitexact
