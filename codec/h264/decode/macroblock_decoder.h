// Decodes one macroblock.
#pragma once

#include "codec/h264/decode/context.h"

namespace bitexact::h264 {

// Puts the macroblock's samples, before deblocking, and its DecodedMb into the current picture.
void decode_macroblock(const SliceContext& slice, const Macroblock& mb, SignTranslator* signs = nullptr);

}  // namespace bitexact::h264
