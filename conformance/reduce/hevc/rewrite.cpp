#include "conformance/reduce/rewrite.h"

#include "codec/hevc/decode/decoder.h"
#include "codec/hevc/syntax/parser.h"
#include "codec/hevc/syntax/stream_writer.h"
#include "conformance/generate/hevc/blocks.h"
#include "conformance/reduce/access_units.h"
#include "conformance/reduce/hevc/blocks.h"
#include "conformance/reduce/hevc/headers.h"

namespace bitexact::hevc {
namespace {

using Place = AccessUnits::Place;

// 7.4.2.4.4
Place place_of(int nal_unit_type) {
  switch (nal_unit_type) {
    case AUD_NUT: return Place::delimiter;
    case VPS_NUT: return Place::parameter_set;
    case EOS_NUT:
    case EOB_NUT: return Place::end;
    default: return is_prefix(nal_unit_type) ? Place::prefix : Place::suffix;
  }
}

class Rewriter final : public Listener {
 public:
  explicit Rewriter(const Editing& editing)
      : edit_(editing.edit), diagnostics_(editing.diagnostics), headers_(editing) {}

  std::string bytes() const { return units_.bytes(); }

  void vps(const Envelope& nal, const Vps& vps) override {
    units_.add(Place::parameter_set, [=, this] { writer_.vps(nal, headers_.vps(vps)); });
  }

  void sps(const Envelope& nal, const Sps& sps) override {
    latest_sps_[sps.sps_seq_parameter_set_id] = sps;
    units_.add(Place::parameter_set, [=, this] { writer_.sps(nal, *headers_.sps(sps)); });
  }

  void pps(const Envelope& nal, const Pps& pps) override {
    units_.add(Place::parameter_set, [=, this] {
      const auto sps = latest_sps_.find(pps.pps_seq_parameter_set_id);
      writer_.pps(moved(nal),
                  sps == latest_sps_.end() ? pps : *headers_.pps(pps, *headers_.sps(sps->second)));
    });
  }

  void sei(const Envelope& nal, const std::vector<SeiMessage>& messages) override {
    std::vector<SeiMessage> others = messages;
    std::erase_if(others,
                  [](const SeiMessage& message) { return message.payloadType == kDecodedPictureHash; });
    if (!others.empty())
      units_.add(place_of(nal.header.nal_unit_type), [=, this] { writer_.sei(moved(nal), others); });
  }

  void other(const NalUnitHeader& header, const NalUnit& nal) override {
    const bool base = header.nuh_layer_id == 0;
    if (!base && (edit_.takes(Part::other_layers) || edit_.drops("other-layers"))) return;
    units_.add(base ? place_of(header.nal_unit_type) : Place::anywhere, [this, header, unit = nal]() mutable {
      unit.bytes[1] =
          static_cast<uint8_t>((unit.bytes[1] & ~7) | moved({header, {}}).header.nuh_temporal_id_plus1);
      writer_.other(header, unit);
      decoder_.other(header, unit);
    });
  }

  void begin_slice_segment(const SliceSegment& segment) override {
    if (segment.header.first_slice_segment_in_pic_flag) {
      units_.begin_picture();
      segments_.clear();
      ctus_.resize(segment.sps().PicSizeInCtbsY());
      missing_ctus_ = ctus_.size();
    }
    segments_.push_back({segment});
  }

  void coding_tree_unit(const CodingTreeUnit& ctu) override {
    ctus_[ctu.place.CtbAddrInRs] = {ctu, static_cast<int>(segments_.size()) - 1};
    segments_.back().SliceAddrRs = ctu.place.SliceAddrRs;
    --missing_ctus_;
  }

  void end_slice_segment(std::optional<size_t> cabac_zero_words) override {
    if (cabac_zero_words > 0U) segments_.back().cabac_zero_words = cabac_zero_words;
    if (missing_ctus_ > 0) return;
    if (!edit_.takes_picture()) return units_.send_picture([this] { picture(); });
    headers_.drop_picture(segments_[0].segment);
    units_.drop_picture();
  }

  void end_of_stream() override {
    decoder_.end_of_stream();
    if (awaited_pictures_ > 0) edit_.note_doubt("discarded-pictures");  // C.5.2.2
  }

 private:
  struct SourceSegment {
    SliceSegment segment;
    int SliceAddrRs = 0;
    std::optional<size_t> cabac_zero_words{};
  };
  struct SourceCtu {
    CodingTreeUnit ctu;
    int segment = 0;
  };

  // Renumbered pictures are all in the lowest sub-layer.
  Envelope moved(Envelope nal) const {
    if (edit_.renumbers()) nal.header.nuh_temporal_id_plus1 = 1;
    return nal;
  }

  const SourceCtu& source_of(int CtbAddrInRs, const Sps& sps) const {
    const int x = edit_.origin(Part::columns, CtbAddrInRs % sps.PicWidthInCtbsY());
    const int y = edit_.origin(Part::rows, CtbAddrInRs / sps.PicWidthInCtbsY());
    return ctus_[y * segments_[0].segment.sps().PicWidthInCtbsY() + x];
  }

  // A segment goes on until a CTU of a later one comes, so that a new order of CTUs makes no more of them.
  void picture() {
    const SliceSegment& first = segments_[0].segment;
    headers_.begin_picture(first);
    const Sps& sps = *headers_.sps(first.sps());
    const Pps& pps = *headers_.pps(first.pps(), sps);
    const std::vector<int> order = TileLayout(sps, pps).CtbAddrTsToRs;
    const std::vector<int> heirs = edit_.slice_heirs(static_cast<int>(segments_.size()));
    const auto heir_at = [&](int address) { return heirs[source_of(address, sps).segment]; };
    const SourceSegment* before = nullptr;
    for (auto start = order.begin(); start != order.end();) {
      const int heir = heir_at(*start);
      const auto end = std::find_if(start, order.end(), [&](int address) { return heir_at(address) > heir; });
      const SourceSegment& source = segments_[heir];
      const bool dependent = pps.dependent_slice_segments_enabled_flag && before != nullptr &&
                             before->SliceAddrRs == source.SliceAddrRs;
      slice_segment(
          source,
          headers_.segment(source.segment, *start, dependent ? &walk_.segment().header.slice : nullptr),
          end - start);
      before = &source;
      start = end;
    }
    end_picture();
  }

  void slice_segment(const SourceSegment& source, const SliceSegment& segment, int64_t ctbs) {
    walk_.begin_segment(segment);
    decoder_.begin_slice_segment(segment);
    writer_.begin_slice_segment(segment);
    check_collocated(segment);
    for (; ctbs > 0; --ctbs) {
      const CtbPlace place = walk_.begin_ctb();
      CodingTreeUnit ctu = edited_ctu(edit_, source_of(place.CtbAddrInRs, segment.sps()).ctu,
                                      source.segment.sps(), segment, place);
      ctu.end_of_slice_segment_flag = ctbs == 1;
      pass_coding_tree_unit(diagnostics_, segment, walk_.state, ctu);
      walk_.end_ctb();
      decoder_.coding_tree_unit(ctu);
      writer_.coding_tree_unit(ctu);
    }
    decoder_.end_slice_segment({});
    const bool padded = source.cabac_zero_words && !edit_.drops("cabac-zero-words");
    writer_.end_slice_segment(padded ? source.cabac_zero_words : std::nullopt);
  }

  // The decoder does not check this rule, nor that in end_picture(), and an edit can break them.
  void check_collocated(const SliceSegment& segment) {
    if (decoder_.current_picture() == nullptr || segment.header.slice.slice_type == kSliceI) return;
    const CtbPlace anywhere;
    const DecodedPicture* ColPic = decoder_.context(anywhere).references.ColPic;
    if (ColPic != nullptr && !may_be_collocated_.contains(ColPic->samples.get()))
      diagnostics_.lapse("7.4.7.1", "the collocated picture precedes one without temporal prediction");
  }

  void end_picture() {
    const SliceSegment& segment = walk_.segment();
    const NalUnitHeader& nal = segment.nal.header;
    if (nal.TemporalId() > 0 && units_.inherits())
      invalid("7.4.2.2", "a parameter set has moved to a higher sub-layer");
    const Picture* decoded = decoder_.current_picture();
    if (decoded == nullptr) return;
    awaited_pictures_ += segment.header.slice.picture.pic_output_flag;
    if (nal.TemporalId() == 0 && !segment.header.slice.picture.slice_temporal_mvp_enabled_flag)
      may_be_collocated_.clear();
    may_be_collocated_.insert(decoded);
    writer_.sei({{SUFFIX_SEI_NUT, 0, nal.nuh_temporal_id_plus1}, {2}},
                {picture_hash_message(*decoded, HashType::md5)});
  }

  Edit& edit_;
  Diagnostics& diagnostics_;
  HeaderEditor headers_;
  AccessUnits units_{edit_};
  StreamWriter writer_{diagnostics_, units_.sink()};
  int64_t awaited_pictures_ = 0;
  Decoder decoder_{diagnostics_, [this](const OutputPicture&) { --awaited_pictures_; }};
  PictureWalk walk_{diagnostics_};
  std::set<const Picture*> may_be_collocated_;
  // Of the source:
  std::map<int, Sps> latest_sps_;
  std::vector<SourceSegment> segments_;
  std::vector<SourceCtu> ctus_;  // by CtbAddrInRs
  size_t missing_ctus_ = 0;
};

}  // namespace

std::string rewrite(NalSource& source, Diagnostics& parsing, const Editing& editing) {
  Rewriter rewriter(editing);
  parse(source, parsing, rewriter);
  return rewriter.bytes();
}

}  // namespace bitexact::hevc
