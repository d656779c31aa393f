// Still images in HEIF (ISO/IEC 23008-12), which libavformat reads only from release 7 on.
#pragma once

#include <string>
#include <string_view>

namespace bitexact {

// By the first bytes of a file. A sequence of images is an MP4 file instead.
bool is_heif_still(std::string_view start);

// The primary image as a byte stream. One that is put together from others gives a picture for each.
std::string heif_byte_stream(std::string_view file);

}  // namespace bitexact
