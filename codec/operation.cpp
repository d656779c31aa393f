#include "codec/operation.h"

#include <utility>

#include "codec/h264/h264.h"
#include "codec/hevc/hevc.h"

namespace bitexact {

const Standard& standard_of(Codec codec) { return codec == Codec::h264 ? h264::kStandard : hevc::kStandard; }

DetectingSource::DetectingSource(ByteStreamReader reader, const Limits& limits) : reader_(std::move(reader)) {
  size_t held = 0;
  for (NalUnit nal; !codec_ && reader_.next(nal);) {
    if (std::cmp_greater(held, limits.nal_unit_bytes))
      unsupported("no sequence parameter set comes within the limit of {} bytes (max-nal-unit-bytes)",
                  limits.nal_unit_bytes);
    codec_ = codec_of_sps(nal);
    held += sizeof nal + nal.bytes.size() + nal.framing.zeros_before;
    ahead_.push_back(nal);
  }
  if (!codec_) invalid("", "not an H.264 or HEVC stream: it has no sequence parameter set");
}

bool DetectingSource::next(NalUnit& nal) {
  if (ahead_.empty()) return reader_.next(nal);
  nal = std::move(ahead_.front());
  ahead_.pop_front();
  return true;
}

void with_diagnostics(const StreamOptions& options, const std::function<void(Diagnostics&)>& work) {
  Diagnostics diagnostics;
  diagnostics.strict = options.strict;
  diagnostics.warn = options.warn;
  diagnostics.limits = options.limits;
  diagnostics.check_picture_hashes = options.check_picture_hashes;
  try {
    work(diagnostics);
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::usage) throw;  // the place in the stream is not its cause
    throw Error(error.kind(), diagnostics.where.prefix(error.what()));
  } catch (const std::bad_alloc&) {
    unsupported("{}", diagnostics.where.prefix("the stream needs more memory than the system gives"));
  }
}

}  // namespace bitexact
