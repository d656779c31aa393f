// A suite: a folder of streams, and the suite.json that says what each must decode to.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/suite/facts.h"
#include "conformance/suite/json_file.h"
#include "conformance/system/md5.h"

namespace bitexact {

inline constexpr const char* kSuiteFile = "suite.json";

// A decoder that we did not write, which was run and gave the vector's output MD5. For a variant vector it
// was run on the standard twin: the stream that recoding the vector into the standard syntax gives.
struct Confirmation {
  bool operator==(const Confirmation&) const = default;

  std::string decoder;
  std::string version;
};

// What our own decoder says of a stream that breaks a rule on purpose.
struct Damage {
  bool operator==(const Damage&) const = default;

  ErrorKind kind = ErrorKind::invalid;
  std::string error;
};

struct SuiteEntry {
  std::string file;  // relative to the suite's folder
  std::string stream_md5;
  StreamFacts facts;
  Variants variants;  // all that a decoder must know
  std::vector<std::string> features;
  std::string purpose;
  std::string command;  // makes the stream again
  std::vector<Confirmation> confirmed_by;
  std::optional<Damage> damage;  // if set, the codec is the only one of the facts
  std::vector<std::string> tags{};
  int edition = 1;
  std::string withdrawn{};  // the reason for that tag
};

std::vector<SuiteEntry> read_suite(const Path& suite_file);
std::vector<SuiteEntry> suite_entries(const Json& document, const Path& suite_file);

// Replaces the file. The entries have no confirmations.
void write_suite(const Path& suite_file, const std::vector<SuiteEntry>& entries);

// Starts the file if there is none. An entry that stands there already only gains confirmations, and whatever
// else the file holds stays. Several programs may do this at once.
void add_to_suite(const Path& suite_file, const std::vector<SuiteEntry>& entries);

}  // namespace bitexact
