#include "codec/access_units.h"

#include <algorithm>

#include "codec/operation.h"
#include "codec/unit_kind.h"

namespace bitexact {
namespace {

// Hands NAL units to a parser, and learns from its count of pictures which of them began one.
class Splitter final : public NalSource {
 public:
  Splitter(std::istream& input, Codec codec, const Limits& limits, const AccessUnitSink& sink)
      : reader_(input, limits), codec_(codec), sink_(sink) {
    diagnostics_.limits = limits;
    diagnostics_.check_picture_hashes = false;
  }

  void run() {
    try {
      standard_of(codec_).decode(
          *this, diagnostics_, [](const OutputPicture&) {}, best_target(), 1);
    } catch (const Error&) {
      if (!parsing_) throw;
      guessing_ = true;
      for (NalUnit nal; next(nal);) continue;
    }
    if (!units_.empty()) sink_(units_);
  }

  bool next(NalUnit& nal) override {
    parsing_ = false;
    if (!units_.empty() && !ended_) place_latest();
    ended_ = ended_ || !reader_.next(nal);
    if (!ended_) units_.push_back(nal);
    parsing_ = true;
    return !ended_;
  }

 private:
  void place_latest() {
    const UnitKind kind(units_.back(), codec_);
    if (kind.type != UnitKind::slice) return;
    const bool begins = guessing_ ? kind.at_top_left : diagnostics_.where.picture > picture_;
    picture_ = std::max(picture_, diagnostics_.where.picture);
    if (begins && after_slice_ > 0) {
      const auto start = std::find_if(units_.begin() + after_slice_, units_.end() - 1,
                                      [&](const NalUnit& nal) { return UnitKind(nal, codec_).is_prefix(); });
      sink_({std::make_move_iterator(units_.begin()), std::make_move_iterator(start)});
      units_.erase(units_.begin(), start);
    }
    after_slice_ = std::ssize(units_);
  }

  ByteStreamReader reader_;
  Codec codec_;
  const AccessUnitSink& sink_;
  Diagnostics diagnostics_;
  std::vector<NalUnit> units_;
  std::ptrdiff_t after_slice_ = 0;  // in `units_`
  int64_t picture_ = -1;
  bool parsing_ = false;  // and not reading or writing
  bool guessing_ = false;
  bool ended_ = false;
};

}  // namespace

void split_access_units(std::istream& input, Codec codec, const Limits& limits, const AccessUnitSink& sink) {
  Splitter(input, codec, limits, sink).run();
}

}  // namespace bitexact
