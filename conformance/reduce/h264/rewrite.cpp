#include "conformance/reduce/rewrite.h"

#include <map>

#include "codec/h264/syntax/parser.h"
#include "codec/h264/syntax/slice_groups.h"
#include "conformance/reduce/access_units.h"
#include "conformance/reduce/h264/headers.h"
#include "conformance/reduce/h264/macroblocks.h"
#include "conformance/system/lists.h"

namespace bitexact::h264 {
namespace {

using Place = AccessUnits::Place;

// 7.4.1.2.3
Place place_of(int nal_unit_type) {
  switch (nal_unit_type) {
    case kAccessUnitDelimiter: return Place::delimiter;
    case kSps:
    case kPps: return Place::parameter_set;
    case kEndOfSequence:
    case kEndOfStream: return Place::end;
    default:
      return contains<int>({kSei, kSpsExtension, kSubsetSps, 16, 17, 18}, nal_unit_type) ? Place::prefix
                                                                                         : Place::suffix;
  }
}

// Table 7-1. Auxiliary pictures, other views and other layers.
bool is_extension(int nal_unit_type) {
  return contains<int>({kSpsExtension, kSubsetSps, 16, 19, kSliceExtension, 21}, nal_unit_type);
}

class Rewriter final : public Listener {
 public:
  explicit Rewriter(const Editing& editing)
      : edit_(editing.edit),
        headers_(editing),
        builder_(editing.diagnostics, units_.sink(), [](const OutputPicture&) {}) {}

  std::string bytes() const { return units_.bytes(); }

  void sequence_parameter_set(const NalHeader& nal, const Sps& sps) override {
    units_.add(Place::parameter_set,
               [=, this] { builder_.writer.sequence_parameter_set(nal, *headers_.sps(sps)); });
  }

  void picture_parameter_set(const NalHeader& nal, const Pps& pps, const Sps& sps) override {
    units_.add(Place::parameter_set, [=, this] {
      const ActiveParameterSets sets = headers_.sets(sps, pps);
      builder_.writer.picture_parameter_set(nal, *sets.pps, *sets.sps);
    });
  }

  void sei(const NalHeader& nal, const std::vector<SeiMessage>& messages) override {
    std::vector<SeiMessage> others = messages;
    std::erase_if(others, [](const SeiMessage& message) { return picture_hash_in(message).has_value(); });
    if (others.empty()) return;
    units_.add(Place::prefix, [=, this] {
      builder_.writer.sei(nal, others);
      builder_.decoder.sei(nal, others);
    });
  }

  void other_nal_unit(const NalUnit& nal) override {
    if (nal.bytes.empty()) return;
    const int nal_unit_type = type_of(nal);
    if (nal_unit_type == kPrefix) return;  // it belongs to one slice, and slices come and go
    if (is_extension(nal_unit_type) && (edit_.takes(Part::other_layers) || edit_.drops("other-layers")))
      return;
    units_.add(place_of(nal_unit_type), [=, this] {
      builder_.writer.other_nal_unit(nal);
      builder_.decoder.other_nal_unit(nal);
    });
  }

  void begin_slice(const Slice& slice) override {
    if (slice.is_redundant()) {
      redundant_ = {slice, {}};
      return;
    }
    if (slices_.empty()) {
      units_.begin_picture();
      mbs_.resize(slice.PicSizeInMbs() * slice.sps->colour_planes());
      slice_of_.resize(mbs_.size());
    }
    slices_.push_back({slice});
  }

  void macroblock(const Macroblock& mb) override {
    if (redundant_) return redundant_->mbs.push_back(mb);
    const Slice& slice = slices_.back().slice;
    const int index = slice.header.colour_plane_id * slice.PicSizeInMbs() + mb.address;
    mbs_[index] = {mb, slice.type(), slice.sps->ChromaArrayType()};
    slice_of_[index] = static_cast<int>(slices_.size()) - 1;
  }

  void end_slice(std::optional<int> cabac_zero_words) override {
    if (redundant_)
      units_.add(Place::suffix, [this, held = *std::exchange(redundant_, {})] { redundant_slice(held); });
    else if (cabac_zero_words > 0)
      slices_.back().cabac_zero_words = cabac_zero_words;
  }

  void end_picture() override {
    const Slice& first = slices_[0].slice;
    const bool second_field = completes_frame(first);
    if (!second_field) {
      note_unpaired_field();
      frame_taken_ = edit_.takes_picture();
    }
    if (frame_taken_) {
      headers_.drop_picture(first, second_field);
      units_.drop_picture();
    } else {
      headers_.begin_picture(first, second_field);
      units_.send_picture([this] { picture(); });
    }
    first_field_ = first.header.field_pic_flag && !second_field ? std::optional(first) : std::nullopt;
    slices_.clear();
  }

  void end_stream() override {
    note_unpaired_field();
    builder_.decoder.end_stream();
  }

 private:
  struct SourceSlice {
    Slice slice;
    std::optional<int> cabac_zero_words{};
  };
  struct RedundantSlice {
    Slice slice;
    std::vector<Macroblock> mbs;
  };
  struct PlannedSlice {
    int source;
    int colour_plane_id;
    std::vector<int> addresses;
  };

  bool completes_frame(const Slice& slice) const {
    if (!first_field_ || !slice.header.field_pic_flag || slice.IdrPicFlag()) return false;
    const SliceHeader& before = first_field_->header;
    return slice.header.bottom_field_flag != before.bottom_field_flag &&
           slice.is_reference() == first_field_->is_reference() &&
           slice.header.frame_num == (before.marking.has_operation(5) ? 0 : before.frame_num);
  }

  // Decoders may differ on its other half, so it is named among the tools, though only its picture can go.
  void note_unpaired_field() {
    if (first_field_ && edit_.drops("unpaired-field")) invalid("", "a field cannot be given its other half");
  }

  // The index of a macroblock's source, or -1 in the lower half of a field that has become a frame.
  int source_of(const Slice& shape, int colour_plane_id, int address) const {
    const Slice& source = slices_[0].slice;
    const MbPosition at(address, shape.sps->PicWidthInMbs(), shape.MbaffFrameFlag());
    const int row = at.mbaff ? 2 * at.y + at.bottom : at.y;
    const int unit = shape.sps->frame_mbs_only_flag || shape.header.field_pic_flag ? 1 : 2;
    const int x = edit_.origin(Part::columns, at.x);
    const int y = edit_.origin(Part::rows, row / unit) * unit + row % unit;
    const int width = source.sps->PicWidthInMbs();
    const int found = source.MbaffFrameFlag() ? 2 * (y / 2 * width + x) + y % 2 : y * width + x;
    return found < source.PicSizeInMbs() ? colour_plane_id * source.PicSizeInMbs() + found : -1;
  }

  // A slice goes on until a macroblock of one that started later comes, so that a new order of macroblocks
  // makes no more of them.
  std::vector<PlannedSlice> plan_slices(const Slice& shape) {
    const std::vector<uint8_t> groups = mb_to_slice_group_map(shape);
    const std::vector<int> heirs = edit_.slice_heirs(static_cast<int>(slices_.size()));
    const auto start_of = [&](int slice) { return slices_[slice].slice.header.first_mb_in_slice; };
    std::vector<PlannedSlice> plan;
    for (int plane = 0; plane < shape.sps->colour_planes(); ++plane) {
      std::map<int, size_t> open;  // the slice that each group has reached
      for (int address = 0; address < shape.PicSizeInMbs(); ++address) {
        const int source = source_of(shape, plane, address);
        const int heir = heirs[source < 0 ? 0 : slice_of_[source]];
        const int group = groups[address];
        if (!open.contains(group) || start_of(heir) > start_of(plan[open[group]].source)) {
          open[group] = plan.size();
          plan.push_back({heir, plane, {}});
        }
        plan[open[group]].addresses.push_back(address);
      }
    }
    std::vector<PlannedSlice> as_sent = plan;
    std::ranges::sort(as_sent, {}, [](const PlannedSlice& s) {
      return std::tuple(s.source, s.colour_plane_id, s.addresses[0]);
    });
    const bool in_order = std::ranges::equal(plan, as_sent, {}, &PlannedSlice::source, &PlannedSlice::source);
    return !in_order && edit_.drops("slice-order") ? plan : as_sent;
  }

  void picture() {
    Slice shape = slices_[0].slice;
    static_cast<ActiveParameterSets&>(shape) = headers_.sets(*shape.sps, *shape.pps);
    shape.header.field_pic_flag &= !shape.sps->frame_mbs_only_flag;
    const int unit = shape.MbaffFrameFlag() ? 2 : 1;
    bool begun = false;
    for (const PlannedSlice& planned : plan_slices(shape)) {
      Slice slice =
          headers_.slice(slices_[planned.source].slice, planned.colour_plane_id, planned.addresses[0] / unit);
      Decoder& decoder = builder_.decoder;
      if (!std::exchange(begun, true)) decoder.begin_picture(slice);
      if (headers_.moved())
        slice = headers_.with_fitted_lists(slice, decoder.references(),
                                           decoder.slice_context().poc[structure_of(slice)]);
      slice_data(slice, planned);
    }
    builder_.end_picture();
  }

  void slice_data(const Slice& slice, const PlannedSlice& planned) {
    builder_.begin_slice(slice);
    for (const RefPicList& list : builder_.decoder.slice_context().lists[structure_of(slice)])
      if (!list.empty() && list.back().frame == nullptr) edit_.note_doubt("empty-list-entries");  // 7.4.3.1
    MacroblockEditor editor(edit_, builder_, slice);
    std::vector<const SourceMacroblock*> sources;
    for (const int address : planned.addresses) {
      const int source = source_of(slice, planned.colour_plane_id, address);
      sources.push_back(source < 0 ? nullptr : &mbs_[source]);
      if (slice.MbaffFrameFlag() && sources.size() < 2) continue;
      editor.add(address + 1 - static_cast<int>(sources.size()), sources,
                 address == planned.addresses.back());
      sources.clear();
    }
    const std::optional<int> words = slices_[planned.source].cabac_zero_words;
    builder_.writer.end_slice(words && !edit_.drops("cabac-zero-words") ? words : std::nullopt);
  }

  // It is never decoded, so nothing would show that an edit has broken it. It stays as it is, or goes.
  void redundant_slice(const RedundantSlice& held) {
    const Slice& primary = builder_.decoder.slice_context();
    if (headers_.moved() || *primary.sps != *held.slice.sps ||
        primary.header.marking != held.slice.header.marking ||
        *headers_.sets(*held.slice.sps, *held.slice.pps).pps != *held.slice.pps)
      return;
    builder_.begin_slice(held.slice);
    for (const Macroblock& mb : held.mbs) builder_.writer.macroblock(mb);
    builder_.end_slice();
  }

  Edit& edit_;
  HeaderEditor headers_;
  AccessUnits units_{edit_};
  StreamBuilder builder_;
  // Of the source:
  std::vector<SourceSlice> slices_;
  std::vector<SourceMacroblock> mbs_;  // by colour plane and address
  std::vector<int> slice_of_;
  std::optional<RedundantSlice> redundant_;
  std::optional<Slice> first_field_;
  bool frame_taken_ = false;
};

}  // namespace

std::string rewrite(NalSource& source, Diagnostics& parsing, const Editing& editing) {
  const auto rewriter = std::make_unique<Rewriter>(editing);
  parse(source, parsing, *rewriter);
  return rewriter->bytes();
}

}  // namespace bitexact::h264
