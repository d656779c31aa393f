#include "codec/bits/nal.h"

#include <algorithm>
#include <cstring>
#include <istream>
#include <iterator>
#include <ostream>
#include <string_view>

#include "codec/bits/bit_reader.h"
#include "codec/bits/error.h"

namespace bitexact {
namespace {

// The offset of the first `value` at or after `from`, or the size.
size_t find_byte(std::span<const uint8_t> bytes, size_t from, uint8_t value) {
  if (from >= bytes.size()) return bytes.size();
  const auto* found = static_cast<const uint8_t*>(std::memchr(&bytes[from], value, bytes.size() - from));
  return found != nullptr ? found - bytes.data() : bytes.size();
}

const char* container_name(std::span<const uint8_t> start) {
  const std::string_view text(reinterpret_cast<const char*>(start.data()), start.size());
  if (text.size() >= 8 && text.substr(4, 4) == "ftyp") return "an MP4";
  if (text.starts_with("\x1a\x45\xdf\xa3")) return "a Matroska";
  if (text.size() > 376 && text[0] == 0x47 && text[188] == 0x47 && text[376] == 0x47) return "an MPEG-TS";
  return nullptr;
}

// How many NAL units follow each other from the start, each behind its length in four bytes.
int length_prefixed_units(std::span<const uint8_t> start) {
  int count = 0;
  for (size_t at = 0; at + 4 < start.size(); ++count) {
    const size_t length = load_big_endian(start, at) >> 32;
    if (length < 2 || length >= 1 << 24 || start[at + 4] == 0 || start[at + 4] > 127) break;
    at += 4 + length;
  }
  return count;
}

size_t remove_trailing_zeros(Bytes& bytes) {
  const size_t size = bytes.size();
  while (!bytes.empty() && bytes.back() == 0) bytes.pop_back();
  return size - bytes.size();
}

}  // namespace

// 7.3.1.1 in H.265, 7.3.1 in H.264
void Rbsp::assign(std::span<const uint8_t> nal_bytes) {
  bytes.clear();
  escapes.clear();
  size_t copied = 0;
  for (size_t i = find_byte(nal_bytes, 0, 0); i + 2 < nal_bytes.size(); i = find_byte(nal_bytes, i + 1, 0)) {
    if (nal_bytes[i + 1] != 0 || nal_bytes[i + 2] > 3) continue;
    if (nal_bytes[i + 2] != 3 || (i + 3 < nal_bytes.size() && nal_bytes[i + 3] > 3))
      invalid("", "byte {} of the NAL unit starts a sequence that emulation prevention rules out", i);
    i += 2;
    bytes.insert(bytes.end(), &nal_bytes[copied], &nal_bytes[i]);
    escapes.push_back(bytes.size());
    copied = i + 1;
  }
  const auto rest = nal_bytes.subspan(copied);
  bytes.insert(bytes.end(), rest.begin(), rest.end());
}

size_t Rbsp::escaped_offset(size_t offset) const {
  return offset + (std::upper_bound(escapes.begin(), escapes.end(), offset) - escapes.begin());
}

// 7.4.2 in H.265, 7.4.1 in H.264
size_t trailing_zero_words(std::span<const uint8_t> nal_bytes) {
  size_t count = 0;
  for (; nal_bytes.size() > 3 && std::ranges::equal(nal_bytes.last(3), kZeroWord); ++count)
    nal_bytes = nal_bytes.first(nal_bytes.size() - 3);
  return count;
}

void append_escaped(Bytes& out, std::span<const uint8_t> rbsp) {
  int zeros = 0;
  for (const uint8_t byte : rbsp) {
    if (zeros == 2 && byte <= 3) {
      out.push_back(3);
      zeros = 0;
    }
    out.push_back(byte);
    zeros = byte == 0 ? zeros + 1 : 0;
  }
  if (zeros > 0) out.push_back(3);  // after a cabac_zero_word
}

// Makes sure that the buffer holds an unread byte, unless the input has ended.
bool ByteStreamReader::fill() {
  if (offset_ < buffer_.size()) return true;
  buffer_.resize(size_t{1} << 12);
  input_.read(reinterpret_cast<char*>(buffer_.data()), static_cast<std::streamsize>(buffer_.size()));
  if (input_.bad()) usage_error("the input cannot be read");
  buffer_.resize(input_.gcount());
  offset_ = 0;
  return !buffer_.empty();
}

void ByteStreamReader::check_kind_of_input() {
  if (!fill()) invalid("", "the input is empty");
  if (const char* container = container_name(buffer_))
    unsupported("this is {} file, and only raw (Annex B) streams are supported", container);
  // A first length from 256 to 511 looks like a start code.
  if (length_prefixed_units(buffer_) >= (load_big_endian(buffer_, 0) >> 40 == 1 ? 3 : 2))
    unsupported(
        "the NAL units are length-prefixed, as inside MP4: give the whole container, or a byte stream with "
        "start codes (Annex B)");
}

void ByteStreamReader::find_first_start_code() {
  check_kind_of_input();
  for (; fill() && buffer_[offset_] == 0; ++offset_) limits_.check_nal_unit(++zeros_before_);
  if (zeros_before_ < 2 || !fill() || buffer_[offset_++] != 1)
    invalid("B.2", "not an H.264 or HEVC stream: it does not begin with a start code");
}

size_t ByteStreamReader::skip_to_start_code() {
  check_kind_of_input();
  NalUnit before;
  read_to_start_code(before);
  return before.bytes.size();
}

bool ByteStreamReader::next(NalUnit& nal) {
  if (ended_) return false;
  if (zeros_before_ == 0) find_first_start_code();
  read_to_start_code(nal);
  return true;
}

void ByteStreamReader::read_to_start_code(NalUnit& nal) {
  Bytes& bytes = nal.bytes;
  bytes.clear();
  nal.framing = {zeros_before_, 0};
  while (fill()) {
    const size_t one = find_byte(buffer_, offset_, 1);
    bytes.insert(bytes.end(), buffer_.data() + offset_, buffer_.data() + one);
    limits_.check_nal_unit(bytes.size());
    offset_ = one;
    if (one == buffer_.size()) continue;
    ++offset_;
    if (bytes.size() >= 2 && bytes.back() == 0 && bytes[bytes.size() - 2] == 0) {
      zeros_before_ = remove_trailing_zeros(bytes);
      return;
    }
    bytes.push_back(1);
  }
  nal.framing.zeros_after = remove_trailing_zeros(bytes);
  ended_ = true;
}

void write_byte_stream_nal_unit(std::ostream& output, const NalUnit& nal) {
  std::fill_n(std::ostreambuf_iterator<char>(output), nal.framing.zeros_before, 0);
  output.put(1);
  output.write(reinterpret_cast<const char*>(nal.bytes.data()),
               static_cast<std::streamsize>(nal.bytes.size()));
  std::fill_n(std::ostreambuf_iterator<char>(output), nal.framing.zeros_after, 0);
}

}  // namespace bitexact
