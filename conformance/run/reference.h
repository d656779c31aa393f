// What a vector must decode to, whether a suite, a checksum file or our own decoder says so.
#pragma once

#include "conformance/diagnose/layout.h"
#include "conformance/suite/vector.h"

namespace bitexact {

// A usage error unless the file is the one that its suite lists.
void check_integrity(const Vector& vector);

// Throws an Error if the vector has no reference that can be trusted. With a published MD5, the other facts
// may come from the headers alone.
StreamFacts expected_facts(const Vector& vector);

// The MD5 of our own decoding in `layout`.
std::string md5_in_layout(const StoredStream& stream, const OutputLayout& layout);

// Whether a published `md5` is that of our own decoding, which has `ours`. Reference decoders pad monochrome,
// and have their own ways with unequal depths and RGB, and their output is what gets published.
bool is_ours(const std::string& md5, const StoredStream& stream, const StreamFacts& ours);

}  // namespace bitexact
