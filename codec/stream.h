// The library's front door: what can be done with a byte stream of either standard.
// Each function throws an Error whose message says where in the stream it arose.
#pragma once

#include <functional>
#include <iosfwd>
#include <string>

#include "codec/bits/codec.h"
#include "codec/bits/element.h"
#include "codec/bits/error.h"
#include "codec/bits/limits.h"
#include "codec/bits/variants.h"
#include "codec/picture/output.h"

namespace bitexact {

struct StreamOptions {
  bool strict = false;                             // harmless lapses are errors too
  std::function<void(const std::string&)> warn{};  // gets each kind of lapse once; may be empty
  Limits limits{};

  // The rest counts only for `decode`. Whatever the threads and kernels, its callbacks get the same calls in
  // the same order, on the caller's thread, and it throws the same Error.
  int threads = 1;
  bool plain_kernels = false;  // those that follow the standard's text, without SIMD
  bool check_picture_hashes = true;
};

// Finds the standard from the content, reading as far as the first sequence parameter set.
Codec detect_codec(std::istream& input);

// Checks the stream, its picture hashes included, and gives its pictures in output order. Those that were
// complete before a fault in the stream are given too.
void decode(std::istream& input, const StreamOptions& options, const PictureSink& sink);

// Shows `observer` every syntax element, without decoding.
void trace(std::istream& input, const StreamOptions& options, Observer& observer);

// Reads the stream into records and writes them again, in the syntax of `target`: by default the standard
// one. A target of the other standard is a usage error.
void recode(std::istream& input, const StreamOptions& options, std::ostream& output, Variants target = {});

}  // namespace bitexact
