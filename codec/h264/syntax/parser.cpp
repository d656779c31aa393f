#include "codec/h264/syntax/parser.h"

#include <algorithm>

#include "codec/bits/work_budget.h"
#include "codec/coder/bin_count.h"
#include "codec/coder/reader.h"
#include "codec/coder/variant_signal.h"
#include "codec/h264/syntax/parameter_sets.h"
#include "codec/h264/syntax/picture_rules.h"
#include "codec/h264/syntax/profiles.h"
#include "codec/h264/syntax/slice_data.h"

namespace bitexact::h264 {
namespace {

class Parser {
 public:
  Parser(Diagnostics& diagnostics, Listener& listener, Observer* observer)
      : diagnostics_(diagnostics),
        listener_(listener),
        observer_(observer),
        parameter_sets_(diagnostics, broken_, observer) {
    diagnostics.where.unit_name = "macroblock";
  }

  void nal_unit(const NalUnit& nal);
  void end_stream();

 private:
  using HeaderReader = Headers<ObservedReader>;

  bool with_record(HeaderReader& c, const NalHeader& header);
  bool sei(HeaderReader& c, const NalHeader& header);
  void slice_layer(HeaderReader& c, const NalHeader& header);
  void place_in_picture(const Slice& slice);
  void require_whole_picture(const char* event) const;
  template <class Coder>
  void slice_data(Coder& c, const Slice& slice);

  Diagnostics& diagnostics_;
  Listener& listener_;
  Observer* observer_;
  BrokenNal broken_{diagnostics_};
  WorkBudget work_{diagnostics_.limits};
  ParameterSets parameter_sets_;
  VariantSignal variant_signal_{Codec::h264};
  Rbsp rbsp_;
  SliceState state_;
  std::array<Macroblock, 2> records_;

  // The latest primary coded picture.
  std::optional<Slice> first_slice_;
  int64_t pictures_ = 0;
  std::vector<bool> covered_;
  int missing_mbs_ = 0;
  std::array<int, 3> last_first_mb_{};  // by colour plane
  BinCount bins_{observer_};
};

void Parser::nal_unit(const NalUnit& nal) {
  broken_.before_next_nal_unit();
  ++diagnostics_.where.nal;
  if (missing_mbs_ == 0) diagnostics_.where.picture = -1;
  if (observer_ != nullptr)
    observer_->heading("nal_unit", {{"index", diagnostics_.where.nal}, {"bytes", std::ssize(nal.bytes)}});
  if (nal.bytes.empty()) {
    diagnostics_.lapse("B.1", "a start code has no NAL unit after it");
    return listener_.other_nal_unit(nal);
  }
  work_.earn(nal.bytes.size());
  const int type = nal.bytes[0] & 31;
  if (type == kSei || type == kSps || type == kPps) diagnostics_.limits.check_header(nal.bytes.size());
  const bool needed = type == kNonIdrSlice || type == kIdrSlice || type == kSps || type == kPps;
  try {
    rbsp_.assign(nal.bytes);
  } catch (const Error& error) {
    if (needed) throw;
    diagnostics_.lapse("7.4.1", "{}", error.what());
    return listener_.other_nal_unit(nal);
  }
  HeaderReader c(BitReader(rbsp_.bytes), diagnostics_, observer_);
  NalHeader header{.framing = nal.framing};
  nal_unit_header(c, header);
  if (!with_record(c, header)) listener_.other_nal_unit(nal);
}

// Returns whether the listener has had the NAL unit.
bool Parser::with_record(HeaderReader& c, const NalHeader& header) {
  switch (header.nal_unit_type) {
    case kNonIdrSlice:
    case kIdrSlice: slice_layer(c, header); return true;
    case kPartitionA:
    case kPartitionB:
    case kPartitionC: unsupported("data partitions are not supported");
    case kSei: return sei(c, header);
    case kSps: {
      const auto sps = parameter_sets_.read_sps(c.coder.bit_reader());
      if (sps) listener_.sequence_parameter_set(header, *sps);
      return sps != nullptr;
    }
    case kPps: {
      const auto sets = parameter_sets_.read_pps(c.coder.bit_reader());
      if (sets) listener_.picture_parameter_set(header, *sets->pps, *sets->sps);
      return sets.has_value();
    }
    case kAccessUnitDelimiter:  // 7.3.2.4
      if (int primary_pic_type = 0; rbsp_.bytes.size() == 2) {
        c.u("primary_pic_type", 3, primary_pic_type);
        rbsp_trailing_bits(c, Breach::lapse);
      } else {
        diagnostics_.lapse("7.3.2.4", "an access unit delimiter is not two bytes long");
      }
      return false;
    default: return false;
  }
}

bool Parser::sei(HeaderReader& c, const NalHeader& header) {
  std::vector<SeiMessage> messages;
  try {
    sei_rbsp(c, messages);
  } catch (const Error& error) {
    broken_.note("an SEI NAL unit", error);
    return false;
  }
  if (!variant_signal_.take(messages)) listener_.sei(header, messages);
  return true;
}

void Parser::require_whole_picture(const char* event) const {
  if (missing_mbs_ == 0) return;
  const auto first = (std::ranges::find(covered_, false) - covered_.begin()) % first_slice_->PicSizeInMbs();
  invalid("7.4.3", "{} while the picture lacks {} macroblocks, from number {} on", event, missing_mbs_,
          first);
}

// 7.4.1.2.4 and 7.4.1.2.5. A picture ends with its last macroblock, so that it need not wait for the next.
void Parser::place_in_picture(const Slice& slice) {
  const char* difference = first_slice_ ? picture_difference(*first_slice_, slice) : "the first picture";
  if (slice.is_redundant()) {
    if (!first_slice_) invalid("7.4.1.2.3", "a redundant slice comes before any primary picture");
    require_whole_picture("a redundant slice comes");
    diagnostics_.where.picture = pictures_ - 1;
    return;
  }
  const bool other_pps =
      first_slice_ && first_slice_->header.pic_parameter_set_id != slice.header.pic_parameter_set_id;
  int& last_first_mb = last_first_mb_[slice.header.colour_plane_id];
  if (missing_mbs_ == 0) {
    if (difference == nullptr && !other_pps)
      diagnostics_.lapse("7.4.1.2.4", "nothing in the slice header tells the picture from the one before");
    first_slice_ = slice;
    ++pictures_;
    missing_mbs_ = slice.PicSizeInMbs() * slice.sps->colour_planes();
    covered_.assign(missing_mbs_, false);
    last_first_mb_ = {};
  } else {
    if (difference != nullptr) require_whole_picture(fmt::format("{} changes", difference).c_str());
    if (other_pps) diagnostics_.lapse("7.4.3", "the slices of a picture differ in pic_parameter_set_id");
    if (slice.header.marking != first_slice_->header.marking)
      diagnostics_.lapse("7.4.3.3", "the slices of a picture differ in dec_ref_pic_marking");
    if (slice.header.first_mb_in_slice < last_first_mb && !profile_of(*slice.sps).has(tool::kSliceGroups))
      diagnostics_.lapse("7.4.3", "the profile does not allow arbitrary slice order");
  }
  last_first_mb = slice.header.first_mb_in_slice;
}

// 7.3.2.8
void Parser::slice_layer(HeaderReader& c, const NalHeader& header) {
  if (missing_mbs_ == 0) diagnostics_.where.picture = pictures_;
  Slice slice;
  slice.nal = header;
  slice_header(c, slice, [&](int id) { return parameter_sets_.activate(id); });
  check_profile_and_level(slice, diagnostics_);
  check_marking_operations(slice, diagnostics_);
  if (missing_mbs_ == 0 && !slice.is_redundant()) variant_signal_.begin_reading(slice.IdrPicFlag());
  slice.variants = variant_signal_.current();
  // Nothing bounds the number of redundant slices, so each counts as a picture.
  if (missing_mbs_ == 0) work_.spend(int64_t{256} * slice.PicSizeInMbs());
  place_in_picture(slice);
  listener_.begin_slice(slice);
  const int missing_before = missing_mbs_;
  // Counting bins takes time, so only a strict parser does it.
  if (diagnostics_.strict && slice.pps->entropy_coding_mode_flag && !slice.is_redundant()) {
    ObservedReader reader(c.coder.bit_reader(), diagnostics_, &bins_);
    slice_data(reader, slice);
    bins_.add_slice(rbsp_.bytes.size() + rbsp_.escapes.size());
  } else if (observer_ != nullptr) {
    slice_data(c.coder, slice);
  } else {
    Reader reader(c.coder.bit_reader(), diagnostics_);
    slice_data(reader, slice);
  }
  if (missing_before - missing_mbs_ > most_macroblocks_in_slice(slice))
    diagnostics_.lapse("A.3.3", "a slice has more than MaxFS / 4 macroblocks");
  if (missing_mbs_ > 0 || slice.is_redundant()) return;
  bins_.end_picture(int64_t{slice.sps->RawMbBits()} * slice.PicSizeInMbs(), slice.variants.standard(),
                    "7.4.2.10", diagnostics_);
  listener_.end_picture();
}

template <class Coder>
void Parser::slice_data(Coder& c, const Slice& slice) {
  begin_slice_data(c, state_, slice);
  const int plane_start = slice.header.colour_plane_id * slice.PicSizeInMbs();
  for (bool ended = false; !ended;) {
    for (const Macroblock& mb : fill_macroblocks(c, state_, records_)) {
      diagnostics_.where.unit = mb.address;
      if (!slice.is_redundant()) {
        if (covered_[plane_start + mb.address]) invalid("7.4.3", "an earlier slice has this macroblock too");
        covered_[plane_start + mb.address] = true;
        --missing_mbs_;
      }
      listener_.macroblock(mb);
      ended = mb.end_of_slice_flag;
    }
  }
  diagnostics_.where.unit = -1;
  // 7.3.2.10
  rbsp_trailing_bits(c, state_.cabac ? Breach::lapse : Breach::error);
  const bool only_zeros_follow = state_.cabac && !c.more_rbsp_data(false);
  listener_.end_slice(only_zeros_follow ? static_cast<int>((c.bit_reader().size() - c.position()) / 16) : 0);
}

void Parser::end_stream() {
  broken_.at_end_of_stream();
  require_whole_picture("the stream ends");
  variant_signal_.end_reading();
  diagnostics_.where = {};
  if (pictures_ == 0) invalid("", "the stream has no picture");
  listener_.end_stream();
}

}  // namespace

void parse(NalSource& source, Diagnostics& diagnostics, Listener& listener, Observer* observer) {
  const auto parser = std::make_unique<Parser>(diagnostics, listener, observer);
  for (NalUnit nal; source.next(nal);) parser->nal_unit(nal);
  parser->end_stream();
}

}  // namespace bitexact::h264
