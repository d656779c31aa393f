// The packets of a transport stream. libavformat passes over one that is not whole, and says nothing.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace bitexact {

class TransportPackets {
 public:
  static constexpr size_t kBytesToFind = 9 * 204;

  // By the first bytes of a file, which may begin inside a packet.
  static std::optional<TransportPackets> find(std::string_view start);

  // Those before the first whole packet.
  int64_t loose_bytes() const { return first_; }
  // Takes the bytes at `offset` in the file. It may see them more than once.
  void see(int64_t offset, std::span<const uint8_t> bytes);
  // Once all are seen: what is wrong, or nothing.
  std::string fault() const;

 private:
  TransportPackets(int64_t first, int64_t size) : first_(first), size_(size) {}
  // Blu-ray puts four bytes before the sync byte, and DVB sixteen after the packet.
  int64_t sync_offset() const { return size_ == 192 ? 4 : 0; }

  int64_t first_;
  int64_t size_;
  int64_t end_ = 0;
  std::optional<int64_t> lost_at_;
};

}  // namespace bitexact
