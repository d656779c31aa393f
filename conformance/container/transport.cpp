#include "conformance/container/transport.h"

#include <fmt/format.h>

#include <algorithm>

namespace bitexact {

std::optional<TransportPackets> TransportPackets::find(std::string_view start) {
  // The flat samples of a byte stream could pass for sync bytes at some offset.
  const size_t one = start.find_first_not_of('\0');
  const bool has_start_code = one >= 2 && one < start.size() && start[one] == 1;
  for (int64_t first = 0; first < (has_start_code ? 1 : 204); ++first) {
    for (const int64_t size : {188, 192, 204}) {
      TransportPackets packets(first, size);
      if (first >= size || std::ssize(start) < first + (first == 0 ? 3 : 4) * size) continue;
      packets.see(0, {reinterpret_cast<const uint8_t*>(start.data()), start.size()});
      if (!packets.lost_at_) return packets;
    }
  }
  return {};
}

void TransportPackets::see(int64_t offset, std::span<const uint8_t> bytes) {
  constexpr uint8_t kSyncByte = 0x47;
  const int64_t end = offset + std::ssize(bytes);
  int64_t at = first_ + sync_offset();
  if (at < offset) at += (offset - at + size_ - 1) / size_ * size_;
  for (; at < end; at += size_)
    if (bytes[at - offset] != kSyncByte) lost_at_ = std::min(lost_at_.value_or(at), at);
  end_ = std::max(end_, end);
}

std::string TransportPackets::fault() const {
  if (lost_at_) return fmt::format("the packet before byte {} is not whole", *lost_at_);
  const int64_t rest = (end_ - first_) % size_;
  return rest == 0 ? "" : fmt::format("it ends {} bytes into a packet", rest);
}

}  // namespace bitexact
