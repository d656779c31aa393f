#include "codec/hevc/syntax/parser.h"

#include <array>
#include <memory>

#include "codec/bits/broken_nal.h"
#include "codec/bits/probe.h"
#include "codec/bits/work_budget.h"
#include "codec/coder/bin_count.h"
#include "codec/coder/variant_signal.h"
#include "codec/hevc/syntax/access_unit_rules.h"
#include "codec/hevc/syntax/profiles.h"
#include "codec/hevc/syntax/slice_reader.h"

namespace bitexact::hevc {
namespace {

using HeaderReader = Headers<ObservedReader>;
using Escapes =
    probe::Event<probe::kHevc, "emulation prevention", "in an SPS|in a slice header|before an entry point">;

// A repeated parameter set keeps its identity, so that what was derived from it stays valid.
template <class ParameterSet>
void store(std::shared_ptr<const ParameterSet>& slot, const ParameterSet& set) {
  if (!slot || *slot != set) slot = std::make_shared<const ParameterSet>(set);
}

class Parser {
 public:
  Parser(Diagnostics& diagnostics, Listener& listener, Observer* observer)
      : diagnostics_(diagnostics), listener_(listener), observer_(observer), walk_(diagnostics) {}

  void run(NalSource& source) {
    Location& where = diagnostics_.where;
    for (NalUnit nal; source.next(nal);) {
      broken_.before_next_nal_unit();
      where = {where.nal + 1, where.picture};
      nal_unit(nal);
    }
    broken_.at_end_of_stream();
    where.nal = -1;
    walk_.check_complete();
    variant_signal_.end_reading();
    if (where.picture < 0) invalid("", "the stream has no picture");
    listener_.end_of_stream();
  }

 private:
  void nal_unit(const NalUnit& nal) {
    if (nal.bytes.empty()) {
      diagnostics_.lapse("B.2.1", "a start code has no NAL unit after it");
      return listener_.other({}, nal);
    }
    work_.earn(nal.bytes.size());
    rbsp_.assign(nal.bytes);
    HeaderReader c(BitReader(rbsp_.bytes), diagnostics_, observer_);
    c.coder.heading("nal_unit", {{"index", diagnostics_.where.nal}, {"bytes", std::ssize(nal.bytes)}});
    Envelope envelope{{}, nal.framing};
    nal_unit_header(c, envelope.header);
    if (envelope.header.nuh_layer_id == 0) rules_.nal_unit(envelope.header);
    if (envelope.header.nuh_layer_id > 0 || !payload(c, envelope)) listener_.other(envelope.header, nal);
  }

  // False for a NAL unit that has no record.
  bool payload(HeaderReader& c, const Envelope& nal) {
    const int type = nal.header.nal_unit_type;
    if ((type >= VPS_NUT && type <= PPS_NUT) || type == PREFIX_SEI_NUT || type == SUFFIX_SEI_NUT)
      diagnostics_.limits.check_header(rbsp_.bytes.size());
    switch (type) {
      case VPS_NUT: return video_parameter_set(c, nal);
      case SPS_NUT: sequence_parameter_set(c, nal); return true;
      case PPS_NUT: picture_parameter_set(c, nal); return true;
      case PREFIX_SEI_NUT:
      case SUFFIX_SEI_NUT: return sei(c, nal);
      case AUD_NUT: access_unit_delimiter(c); return false;
      default: break;
    }
    if (nal.header.is_slice_segment()) slice_segment(c, nal);
    return nal.header.is_slice_segment();
  }

  // Decoding needs neither a VPS nor SEI.
  template <class Syntax>
  bool dispensable(const char* kind, Syntax syntax) {
    try {
      syntax();
      return true;
    } catch (const Error& error) {
      broken_.note(kind, error);
      return false;
    }
  }

  bool video_parameter_set(HeaderReader& c, const Envelope& nal) {
    Vps vps;
    if (!dispensable("a VPS", [&] { video_parameter_set_rbsp(c, vps); })) return false;
    has_vps_[vps.vps_video_parameter_set_id] = true;
    listener_.vps(nal, vps);
    return true;
  }

  void sequence_parameter_set(HeaderReader& c, const Envelope& nal) {
    Sps sps;
    seq_parameter_set_rbsp(c, sps);
    Escapes::reach_if(!rbsp_.escapes.empty(), 0);
    store(sps_[sps.sps_seq_parameter_set_id], sps);
    listener_.sps(nal, sps);
  }

  void picture_parameter_set(HeaderReader& c, const Envelope& nal) {
    Pps pps;
    pic_parameter_set_rbsp(c, pps, widest_sps());
    store(pps_[pps.pps_pic_parameter_set_id], pps);
    pps_sub_layer_[pps.pps_pic_parameter_set_id] = nal.header.TemporalId();
    listener_.pps(nal, pps);
  }

  // 7.3.2.5
  static void access_unit_delimiter(HeaderReader& c) {
    const Clause clause(c, "7.4.3.5");
    int pic_type = 0;
    c.u("pic_type", 3, pic_type, others_reserved({0, 2}));
    rbsp_trailing_bits(c, Breach::lapse);
  }

  bool sei(HeaderReader& c, const Envelope& nal) {
    std::vector<SeiMessage> messages;
    std::vector<PictureHash> hashes;
    const bool readable = dispensable("an SEI NAL unit", [&] {
      sei_rbsp(c, messages);
      for (const SeiMessage& message : messages)
        if (nal.header.nal_unit_type == SUFFIX_SEI_NUT && message.payloadType == kDecodedPictureHash)
          hashes.push_back(picture_hash(message));
    });
    if (!readable) return false;
    if (nal.header.nal_unit_type == PREFIX_SEI_NUT && variant_signal_.take(messages)) return true;
    listener_.sei(nal, messages);
    for (const PictureHash& hash : hashes) listener_.picture_hash(hash);
    return true;
  }

  PictureHash picture_hash(const SeiMessage& message) {
    if (!active_.sps) invalid("7.4.2.4.4", "a picture hash comes before any picture");
    HeaderReader c(BitReader(message.payload), diagnostics_, observer_);
    c.coder.heading("decoded_picture_hash", {{"payloadSize", std::ssize(message.payload)}});
    PictureHash hash;
    decoded_picture_hash(c, hash, active_.sps->chroma_format_idc);
    return hash;
  }

  // 7.4.2.4.2
  void activate(int pps_id) {
    const std::shared_ptr<const Pps>& pps = pps_[pps_id];
    if (!pps) invalid("7.4.2.4.2", "the slice refers to PPS {}, which has not been sent", pps_id);
    const std::shared_ptr<const Sps>& sps = sps_[pps->pps_seq_parameter_set_id];
    if (!sps)
      invalid("7.4.2.4.2", "PPS {} refers to SPS {}, which has not been sent", pps_id,
              pps->pps_seq_parameter_set_id);
    if (sps == active_.sps && pps == active_.pps) return;
    if (!walk_.complete()) invalid("7.4.2.4.2", "the parameter sets change within a picture");
    if (!has_vps_[sps->sps_video_parameter_set_id])
      diagnostics_.lapse("7.4.2.4.2", "the SPS refers to VPS {}, which has not been sent",
                         sps->sps_video_parameter_set_id);
    check_pps(*pps, *sps, diagnostics_);
    check_profile_and_level(*sps, *pps, TileLayout(*sps, *pps), diagnostics_);
    active_ = {sps, pps};
  }

  void slice_segment(HeaderReader& c, const Envelope& nal) {
    SliceSegment segment{nal, {}, {}};
    SliceSegmentHeader& h = segment.header;
    slice_segment_header_start(c, segment);
    if (h.first_slice_segment_in_pic_flag) {
      walk_.check_complete();
      ++diagnostics_.where.picture;
      variant_signal_.begin_reading(nal.header.is_irap());
    }
    segment.variants = variant_signal_.current();
    activate(h.slice_pic_parameter_set_id);
    segment.active = active_;
    if (h.first_slice_segment_in_pic_flag)
      work_.spend(int64_t{segment.sps().pic_width_in_luma_samples} *
                  segment.sps().pic_height_in_luma_samples);
    slice_segment_header_rest(c, segment);
    if (!h.first_slice_segment_in_pic_flag && !walk_.complete()) continue_picture(segment);
    walk_.begin_segment(segment);
    rules_.slice_segment(segment, pps_sub_layer_[h.slice_pic_parameter_set_id]);
    listener_.begin_slice_segment(segment);
    if (observer_ == nullptr && !diagnostics_.strict) {
      Reader reader(c.coder.bit_reader(), diagnostics_);
      return slice_segment_data(reader, h);
    }
    ObservedReader reader(c.coder.bit_reader(), diagnostics_, &bins_);
    slice_segment_data(reader, h);
    bins_.add_slice(rbsp_.bytes.size() + rbsp_.escapes.size());
    if (walk_.complete())
      bins_.end_picture(segment.sps().raw_picture_bits(), segment.variants.standard(), "7.4.3.10",
                        diagnostics_);
  }

  // 7.4.7.1
  void continue_picture(SliceSegment& segment) const {
    const SliceSegment& before = walk_.segment();
    if (segment.header.dependent_slice_segment_flag) segment.header.slice = before.header.slice;
    const PictureHeader& now = segment.header.slice.picture;
    const PictureHeader& then = before.header.slice.picture;
    if (segment.nal.header != before.nal.header || now != then)
      invalid("7.4.7.1",
              "the slice segments of a picture differ in its type, order count or reference picture set");
    if (segment.header.no_output_of_prior_pics_flag != before.header.no_output_of_prior_pics_flag)
      diagnostics_.lapse("7.4.7.1", "the slice segments of a picture differ in no_output_of_prior_pics_flag");
  }

  template <class SliceReader>
  void slice_segment_data(SliceReader& reader, const SliceSegmentHeader& h) {
    const std::vector<uint32_t>& offsets = h.entry_point_offset_minus1;
    size_t subset_start = rbsp_.escaped_offset(reader.position() / 8);
    size_t subsets = 0;
    const size_t escapes_in_header = subset_start - reader.position() / 8;
    Escapes::reach_if(escapes_in_header > 0, 1);
    do {
      if (read_coding_tree_unit(reader, walk_, ctu_)) {
        const size_t end = rbsp_.escaped_offset(reader.position() / 8);
        if (subsets < offsets.size() && offsets[subsets] != end - subset_start - 1)
          invalid("7.4.7.1", "entry_point_offset_minus1[{}] is {}, but the subset has {} bytes", subsets,
                  offsets[subsets], end - subset_start);
        Escapes::reach_if(end - reader.position() / 8 > escapes_in_header, 2);
        subset_start = end;
        ++subsets;
      }
      listener_.coding_tree_unit(ctu_);
    } while (!ctu_.end_of_slice_segment_flag);
    diagnostics_.where.unit = -1;
    if (subsets != offsets.size())
      invalid("7.4.7.1", "num_entry_point_offsets is {}, but the data has {} subsets", offsets.size(),
              subsets + 1);
    listener_.end_slice_segment((rbsp_.bytes.size() - reader.position() / 8) / 2);
  }

  Diagnostics& diagnostics_;
  Listener& listener_;
  Observer* observer_;
  std::array<bool, 16> has_vps_{};
  std::array<std::shared_ptr<const Sps>, 16> sps_;
  std::array<std::shared_ptr<const Pps>, 64> pps_;
  std::array<int, 64> pps_sub_layer_{};
  AccessUnitRules rules_{diagnostics_};
  BinCount bins_{observer_};
  ActiveParameterSets active_;
  VariantSignal variant_signal_{Codec::hevc};
  BrokenNal broken_{diagnostics_};
  WorkBudget work_{diagnostics_.limits};
  Rbsp rbsp_;
  PictureWalk walk_;
  CodingTreeUnit ctu_;
};

}  // namespace

void parse(NalSource& source, Diagnostics& diagnostics, Listener& listener, Observer* observer) {
  Parser(diagnostics, listener, observer).run(source);
}

}  // namespace bitexact::hevc
