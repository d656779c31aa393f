#include "codec/capture.h"

#include <algorithm>
#include <utility>

namespace bitexact {
namespace {

// More than both standards have ids for.
constexpr size_t kMostKeptSets = 512;

// Numbers the NAL units of messages as the input does. A parser counts on from the number that it finds.
class NumberedSource final : public NalSource {
 public:
  NumberedSource(Capture& capture, Location& where) : capture_(capture), where_(where) {}

  bool next(NalUnit& nal) override {
    if (!capture_.next(nal)) return false;
    where_.nal = capture_.nal_units_before() - 1;
    return true;
  }

 private:
  Capture& capture_;
  Location& where_;
};

}  // namespace

Capture::Capture(std::istream& input, const Limits& limits, Tell tell)
    : limits_(limits), tell_(std::move(tell)), source_(at_start_code(input), limits) {}

ByteStreamReader Capture::at_start_code(std::istream& input) {
  ByteStreamReader reader(input, limits_);
  loose_bytes_ = reader.skip_to_start_code();
  return reader;
}

bool Capture::read() {
  if (!recent_.empty() && (recent_.back().kind.type == UnitKind::slice ||
                           std::cmp_greater(recent_bytes_, limits_.nal_unit_bytes))) {
    for (Unit& unit : recent_) {
      if (!unit.kind.is_parameter_set()) continue;
      if (std::erase_if(sets_, [&](const Unit& set) { return set.nal.bytes == unit.nal.bytes; }) == 0)
        sets_bytes_ += unit.nal.bytes.size();
      sets_.push_back(std::move(unit));
      for (; sets_.size() > kMostKeptSets || std::cmp_greater(sets_bytes_, limits_.header_bytes);
           sets_.pop_front())
        sets_bytes_ -= sets_.front().nal.bytes.size();
    }
    recent_.clear();
    recent_bytes_ = 0;
  }
  NalUnit nal;
  reading_ = true;
  const bool more = source_.next(nal);
  reading_ = false;
  if (!more) return false;
  const UnitKind kind(nal, codec());
  slices_ += kind.type == UnitKind::slice ? 1 : 0;
  pictures_ += kind.at_top_left ? 1 : 0;
  recent_bytes_ += sizeof(Unit) + nal.bytes.size();
  recent_.push_back({std::move(nal), kind, units_++});
  return true;
}

bool Capture::at_starting_point() const {
  if (recent_.empty() || recent_.back().kind.type != UnitKind::slice || recent_.back().index == start_)
    return false;
  const UnitKind& slice = recent_.back().kind;
  const auto has = [](const auto& units, UnitKind::Type type) {
    return std::ranges::any_of(units, [&](const Unit& unit) { return unit.kind.type == type; });
  };
  const auto is_recovery_point = [&](const Unit& unit) {
    return unit.kind.type == UnitKind::sei &&
           std::ranges::count(sei_messages_in(unit.nal, codec()), kRecoveryPoint, &SeiMessage::payloadType) >
               0;
  };
  // With arbitrary slice order, an H.264 picture may begin anywhere.
  const bool first = slice.at_top_left || (codec() == Codec::h264 && has(recent_, UnitKind::sps));
  const bool stands_alone = slice.random_access || (slices_ == 1 && slice.intra) ||
                            (codec() == Codec::h264 && std::ranges::any_of(recent_, is_recovery_point));
  return first && stands_alone && (has(recent_, UnitKind::sps) || has(sets_, UnitKind::sps)) &&
         (has(recent_, UnitKind::pps) || has(sets_, UnitKind::pps));
}

void Capture::queue_start() {
  auto first =
      std::ranges::find_if(recent_, [](const Unit& unit) { return unit.kind.type != UnitKind::other; });
  queue_.clear();
  if (first->kind.type == UnitKind::delimiter) queue_.push_back(*first++);
  for (const UnitKind::Type type : {UnitKind::vps, UnitKind::sps, UnitKind::pps})
    for (const Unit& set : sets_)
      if (set.kind.type == type) queue_.push_back(set);
  queue_.insert(queue_.end(), first, recent_.end());
  start_ = recent_.back().index;
  start_picture_ = pictures_ - (recent_.back().kind.at_top_left ? 1 : 0);
}

bool Capture::find_start() {
  if (reading_) return false;
  const bool is_first = !std::exchange(begun_, true);
  // A NAL unit that has failed with no picture before it is broken itself, and the start may work without it.
  if (given_ < start_) {
    const auto is_broken = [&](const Unit& unit) { return unit.index == given_; };
    for (const Unit& set : sets_) sets_bytes_ -= is_broken(set) ? set.nal.bytes.size() : 0;
    if (std::erase_if(sets_, is_broken) + std::erase_if(recent_, is_broken) > 0) start_ = -1;
  }

  const int64_t slices_before = slices_;
  bool found = at_starting_point();
  while (!found && read()) found = at_starting_point();
  const int64_t passed = std::max<int64_t>(slices_ - slices_before - (found ? 1 : 0), 0);
  if (!found && is_first) invalid("", "the stream has no point at which decoding can begin");
  if (found) queue_start();

  std::string what = passed > 0 ? fmt::format("{} slice{}", passed, passed == 1 ? "" : "s") : "";
  if (const size_t bytes = std::exchange(loose_bytes_, 0))
    what = fmt::format("{} byte{} before the first start code{}{}", bytes, bytes == 1 ? "" : "s",
                       what.empty() ? "" : " and ", what);
  if (!what.empty())
    tell_(fmt::format("passed over {}, up to {}", what, found ? fmt::format("NAL {}", start_) : "the end"));
  return found;
}

bool Capture::next(NalUnit& nal) {
  if (queue_.empty()) {
    if (!read()) return false;
    queue_.push_back(recent_.back());
  }
  nal = std::move(queue_.front().nal);
  given_ = queue_.front().index;
  queue_.pop_front();
  return true;
}

void decode_capture(Capture& capture, const StreamOptions& options, const PictureSink& sink,
                    const std::function<void(const Error&)>& report) {
  const auto put_out = [&](OutputPicture picture) {
    picture.decoding_order += capture.pictures_before_start();
    sink(picture);
  };
  std::pair<int64_t, std::string> last_error;
  while (capture.find_start()) {
    try {
      return with_diagnostics(options, [&](Diagnostics& diagnostics) {
        NumberedSource source(capture, diagnostics.where);
        try {
          standard_of(capture.codec()).decode(source, diagnostics, put_out, target_of(options), 1);
        } catch (const Error&) {
          if (diagnostics.where.picture >= 0) diagnostics.where.picture += capture.pictures_before_start();
          throw;
        }
      });
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::usage) throw;
      // A NAL unit at which an error showed may be tried again, since the fault may be that of the picture
      // before it.
      const std::string message = error.what();
      const std::pair cause(capture.nal_units_before(), message.substr(message.find(':') + 1));
      if (std::exchange(last_error, cause) != cause) report(error);
    }
  }
}

}  // namespace bitexact
