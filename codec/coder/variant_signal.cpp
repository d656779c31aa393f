#include "codec/coder/variant_signal.h"

#include <algorithm>
#include <array>

namespace bitexact {
namespace {

constexpr int kUserDataUnregistered = 5;
constexpr std::array<uint8_t, 16> kUuid = {0x5e, 0x36, 0xc5, 0xa8, 0xb6, 0xa0, 0x4b, 0x72,
                                           0x85, 0x72, 0xb1, 0xff, 0x45, 0x5a, 0xf7, 0xef};
constexpr uint8_t kVersion = 1;

bool is_signal(const SeiMessage& message) {
  return message.payloadType == kUserDataUnregistered && message.payload.size() >= kUuid.size() &&
         std::equal(kUuid.begin(), kUuid.end(), message.payload.begin());
}

}  // namespace

SeiMessage variant_message(Variants variants) {
  SeiMessage message{kUserDataUnregistered, {kUuid.begin(), kUuid.end()}};
  for (const int byte : {int{kVersion}, variants.flags() >> 8, variants.flags() & 255})
    message.payload.push_back(static_cast<uint8_t>(byte));
  return message;
}

bool VariantSignal::take(const std::vector<SeiMessage>& messages) {
  const auto signal = std::find_if(messages.begin(), messages.end(), is_signal);
  if (signal == messages.end()) return false;
  const auto fields = std::span(signal->payload).subspan(kUuid.size());
  if (!fields.empty() && fields[0] != kVersion)
    unsupported("version {} of the variant message is not supported", fields[0]);
  if (fields.size() != 3)
    invalid("", "the variant message has {} bytes after its UUID, not 3", fields.size());
  if (messages.size() > 1) invalid("", "the variant message shares its NAL unit with another");
  pending_ = Variants(static_cast<uint16_t>(fields[1] << 8 | fields[2]));
  if (const std::string reason = pending_->objection(codec_); !reason.empty()) unsupported("{}", reason);
  return true;
}

Variants VariantSignal::begin_reading(bool random_access) {
  const std::optional<Variants> signalled = std::exchange(pending_, {});
  if (random_access || !current_)
    current_ = signalled.value_or(Variants{});
  else if (signalled && signalled != current_)
    invalid("", "a variant message changes the syntax at a picture that is no random access point");
  return *current_;
}

void VariantSignal::end_reading() const {
  if (pending_) invalid("", "the stream ends after a variant message, before its picture");
}

bool VariantSignal::begin_writing(bool random_access, Variants variants) {
  const bool may_change = random_access || !current_;
  pending_ = variants;
  return !begin_reading(random_access).standard() && may_change;
}

}  // namespace bitexact
