#include "conformance/container/packaging.h"

#include <sstream>

namespace bitexact {
namespace {

template <class Contents>
void write_behind_length(OutputFile& output, const Contents& contents) {
  if (contents.size() >> 31 != 0) unsupported("a unit of 2 GiB or more");
  for (const int shift : {24, 16, 8, 0}) output.stream().put(static_cast<char>(contents.size() >> shift));
  output.write(contents);
}

}  // namespace

void write_packaged(const StoredStream& from, Codec codec, const PictureFormat& format, Packaging packaging,
                    const Path& to) {
  if (packaging == Packaging::annex_b) return write_byte_stream(from.path, to);
  StreamFile input(from.path);
  const auto split = [&](const AccessUnitSink& sink) {
    split_access_units(input.stream(), codec, from.limits, sink);
  };
  if (packaging == Packaging::mp4) return write_mp4(to, codec, format, split);
  OutputFile output(to);
  if (packaging == Packaging::length_prefixed) {
    ByteStreamReader units(input.stream(), from.limits);
    for (NalUnit nal; units.next(nal);) write_behind_length(output, nal.bytes);
  } else {
    split([&](const std::vector<NalUnit>& units) {
      std::ostringstream bytes;
      for (const NalUnit& nal : units) write_byte_stream_nal_unit(bytes, nal);
      write_behind_length(output, bytes.str());
    });
  }
  output.commit();
}

}  // namespace bitexact
