#include "conformance/container/framing.h"

#include <utility>

#include "codec/bits/error.h"
#include "codec/unit_kind.h"
#include "conformance/container/fields.h"

namespace bitexact {
namespace {

void append(std::string& stream, ByteSpan nal) {
  if (!nal.empty()) stream.append("\0\0\0\1", 4).append(nal.begin(), nal.end());
}

void append_list(std::string& stream, Fields& fields, size_t count) {
  for (size_t i = 0; i < count; ++i) append(stream, fields.take(fields.number(2)));
}

}  // namespace

void Reframer::configure(ByteSpan record) {
  if (record.size() < 3) return;
  if (record[0] == 0 && record[1] == 0 && record[2] <= 1) {  // a start code: some muxers store a byte stream
    waiting_.append(record.begin(), record.end());
    return;
  }
  Fields fields(record, "the configuration of the track ends inside a NAL unit or its length");
  fields.take(codec_ == Codec::h264 ? 4 : 21);
  length_bytes_ = (fields.number(1) & 3) + 1;
  if (codec_ == Codec::h264) {
    append_list(waiting_, fields, fields.number(1) & 31);
    append_list(waiting_, fields, fields.number(1));
    return;
  }
  for (size_t arrays = fields.number(1); arrays > 0; --arrays) {
    fields.take(1);  // the type of its NAL units
    append_list(waiting_, fields, fields.number(2));
  }
}

bool Reframer::is_delimiter(ByteSpan nal) const {
  const NalUnit start{{nal.begin(), nal.begin() + std::min<std::ptrdiff_t>(std::ssize(nal), 2)}, {}};
  return nal.empty() || UnitKind(start, codec_).type == UnitKind::delimiter;
}

std::string Reframer::reframed(ByteSpan sample) {
  if (length_bytes_ == 0) return std::exchange(waiting_, {}).append(sample.begin(), sample.end());
  std::string stream;
  for (Fields fields(sample, "a sample of the track ends inside a NAL unit or its length");
       !fields.ended();) {
    const ByteSpan nal = fields.take(fields.number(length_bytes_));
    if (!is_delimiter(nal)) stream += std::exchange(waiting_, {});  // a delimiter must lead its access unit
    append(stream, nal);
  }
  return stream;
}

}  // namespace bitexact
