#include "conformance/container/framing.h"

#include <utility>

#include "codec/bits/error.h"
#include "codec/h264/syntax/nal_unit.h"
#include "codec/hevc/syntax/nal_unit.h"

namespace bitexact {
namespace {

using ByteSpan = std::span<const uint8_t>;

class Fields {
 public:
  Fields(ByteSpan bytes, const char* whole) : rest_(bytes), whole_(whole) {}

  bool ended() const { return rest_.empty(); }

  ByteSpan take(size_t count) {
    if (count > rest_.size()) invalid("", "{} of the track ends inside a NAL unit or its length", whole_);
    return std::exchange(rest_, rest_.subspan(count)).first(count);
  }

  size_t number(size_t bytes) {
    size_t value = 0;
    for (const uint8_t byte : take(bytes)) value = value << 8 | byte;
    return value;
  }

 private:
  ByteSpan rest_;
  const char* whole_;
};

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
  Fields fields(record, "the configuration");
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
  return nal.empty() ||
         (codec_ == Codec::h264 ? (nal[0] & 31) == h264::kAccessUnitDelimiter : nal[0] >> 1 == hevc::AUD_NUT);
}

std::string Reframer::reframed(ByteSpan sample) {
  if (length_bytes_ == 0) return std::exchange(waiting_, {}).append(sample.begin(), sample.end());
  std::string stream;
  for (Fields fields(sample, "a sample"); !fields.ended();) {
    const ByteSpan nal = fields.take(fields.number(length_bytes_));
    if (!is_delimiter(nal)) stream += std::exchange(waiting_, {});  // a delimiter must lead its access unit
    append(stream, nal);
  }
  return stream;
}

}  // namespace bitexact
