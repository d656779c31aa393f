#pragma once

#include "codec/coder/header_coder.h"
#include "codec/coder/reader.h"
#include "codec/coder/writer.h"
#include "property/choosers.h"

namespace bitexact {

// Writes a copy of `record`, and reads the bits into `blank`.
template <class Record, class Syntax>
Record written_and_read(Record record, Record blank, Syntax syntax) {
  Diagnostics diagnostics = strict_diagnostics();
  Headers<Writer> writer(diagnostics);
  syntax(writer, record);
  Headers<Reader> reader(BitReader(writer.coder.bytes()), diagnostics);
  syntax(reader, blank);
  RC_ASSERT(reader.coder.position() == writer.coder.position());
  return blank;
}

}  // namespace bitexact
