#include "codec/h264/h264.h"

#include "codec/h264/decode/decoder.h"
#include "codec/h264/decode/relay.h"
#include "codec/h264/syntax/parser.h"
#include "codec/h264/variants/recoder.h"

namespace bitexact::h264 {
const Standard kStandard{decode_in_stages<Decoder, Relay>, trace_with<Listener>, recode_with<Recoder>};

}  // namespace bitexact::h264
