// The forms in which a decoder may want a stream.
#pragma once

#include <array>

#include "conformance/container/stream_file.h"

namespace bitexact {

// In the second and the third, each NAL unit or each access unit follows its length in four bytes,
// big-endian. An access unit keeps its start codes.
enum class Packaging { annex_b, length_prefixed, access_units, mp4 };
inline constexpr std::array kPackagingNames{"annex-b", "length-prefixed", "access-units", "mp4"};

// An invalid or unsupported Error says that the stream has no such form.
void write_packaged(const StoredStream& from, Codec codec, const PictureFormat& format, Packaging packaging,
                    const Path& to);

}  // namespace bitexact
