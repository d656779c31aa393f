// What each standard offers to the rest of the product. A parser keeps `diagnostics.where` up to date; the
// functions of stream.h put it before the message of an Error.
#pragma once

#include "codec/bits/diagnostics.h"
#include "codec/bits/nal.h"
#include "codec/bits/variants.h"
#include "codec/picture/output.h"

namespace bitexact {

struct Standard {
  void (*decode)(NalSource& source, Diagnostics& diagnostics, const PictureSink& sink);
  void (*trace)(NalSource& source, Diagnostics& diagnostics, Observer& observer);
  void (*recode)(NalSource& source, Diagnostics& diagnostics, const NalSink& sink, Variants target);
};

}  // namespace bitexact
