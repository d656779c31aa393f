// NAL units, their emulation prevention, and the byte stream format (Annex B of both standards).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <span>
#include <vector>

#include "codec/bits/limits.h"

namespace bitexact {

using Bytes = std::vector<uint8_t>;

// rbsp_trailing_bits( ) at the start of a byte
inline constexpr uint8_t kTrailingBits = 0x80;
// A cabac_zero_word with its emulation prevention
inline constexpr std::array<uint8_t, 3> kZeroWord{0, 0, 3};

// The zero bytes around a NAL unit in a byte stream, kept so that a stream can be written as it was read.
struct Framing {
  size_t zeros_before = 3;  // all those before the start code's 0x01: 2 or more
  size_t zeros_after = 0;   // only at the end of the stream

  bool operator==(const Framing&) const = default;
};

struct NalUnit {
  Bytes bytes;  // header and payload, with emulation prevention
  Framing framing;

  bool operator==(const NalUnit&) const = default;
};

class NalSource {
 public:
  virtual ~NalSource() = default;
  // False at the end of the stream.
  virtual bool next(NalUnit& nal) = 0;
};

using NalSink = std::function<void(const NalUnit&)>;

// A NAL unit, header included, without its emulation prevention bytes.
struct Rbsp {
  // Throws on a byte sequence that no NAL unit may hold.
  void assign(std::span<const uint8_t> nal_bytes);
  // Where the byte at `offset` stands in the NAL unit.
  size_t escaped_offset(size_t offset) const;

  Bytes bytes;
  std::vector<size_t> escapes;  // the offsets in `bytes` that an emulation prevention byte stood before
};

// Appends `rbsp` to `out` with emulation prevention. `out` must not end in a zero byte.
void append_escaped(Bytes& out, std::span<const uint8_t> rbsp);

// How many cabac_zero_words a NAL unit ends in.
size_t trailing_zero_words(std::span<const uint8_t> nal_bytes);

// B.2. Holds one NAL unit at a time, so it serves for pipes and streams of any length.
class ByteStreamReader final : public NalSource {
 public:
  explicit ByteStreamReader(std::istream& input, const Limits& limits = {})
      : input_(input), limits_(limits) {}
  bool next(NalUnit& nal) override;
  // Before any reading, for input that may begin inside a NAL unit. Returns how many bytes it passed over.
  size_t skip_to_start_code();

 private:
  bool fill();
  void check_kind_of_input();
  void find_first_start_code();
  void read_to_start_code(NalUnit& nal);

  std::istream& input_;
  Limits limits_;
  Bytes buffer_;
  size_t offset_ = 0;
  size_t zeros_before_ = 0;  // of the start code that was read last; 0 before the first
  bool ended_ = false;
};

// B.1
void write_byte_stream_nal_unit(std::ostream& output, const NalUnit& nal);

}  // namespace bitexact
