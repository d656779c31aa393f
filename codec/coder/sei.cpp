#include "codec/coder/sei.h"

namespace bitexact {
namespace {

int sum_of_bytes(HeaderCoder& c, const char* name, int value) {
  constexpr int kMost = 1 << 30;
  for (int sum = 0; sum < kMost; sum += 255) {
    int byte = clip3(0, 255, value - sum);
    c.u(name, 8, byte);
    if (byte != 255) return sum + byte;
  }
  unsupported("the bytes named {} add up to more than the limit of {}", name, kMost);
}

// 7.3.5 in H.265, 7.3.2.3.1 in H.264
void sei_message(HeaderCoder& c, SeiMessage& message) {
  message.payloadType = sum_of_bytes(c, "payload_type_byte", message.payloadType);
  const size_t payloadSize = sum_of_bytes(c, "payload_size_byte", static_cast<int>(message.payload.size()));
  // It grows byte by byte, so that a false size costs no memory.
  for (size_t i = 0; i < payloadSize; ++i) {
    if (i == message.payload.size()) message.payload.push_back(0);
    c.u({"sei_payload_byte", static_cast<int>(i)}, 8, message.payload[i]);
  }
}

}  // namespace

void sei_rbsp(HeaderCoder& c, std::vector<SeiMessage>& messages) {
  size_t count = 0;
  do {
    if (count == messages.size()) messages.emplace_back();
    sei_message(c, messages[count++]);
  } while (c.more_rbsp_data(count < messages.size()));
  rbsp_trailing_bits(c);
}

}  // namespace bitexact
