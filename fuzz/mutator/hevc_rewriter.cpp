#include <array>

#include "codec/hevc/syntax/slice_data.h"
#include "codec/hevc/syntax/stream_writer.h"
#include "fuzz/mutator/rewriter.h"

namespace bitexact::fuzz {
namespace {

using namespace hevc;

class HevcRewriter final : public Rewriter {
 public:
  explicit HevcRewriter(Workbench& bench) : b_(bench) {}

  void write(const Section& section, bool ends_picture) override {
    Envelope nal{{}, section.nal.framing};
    nal_unit_header(b_.c, nal.header);
    if (nal.header.is_slice_segment()) return slice_segment(nal, section, ends_picture);
    switch (nal.header.nal_unit_type) {
      case VPS_NUT: return video_parameter_set(nal, section);
      case SPS_NUT: return sequence_parameter_set(nal, section);
      case PPS_NUT: return picture_parameter_set(nal, section);
      default: invalid("", "the NAL unit's new type has no record");
    }
  }

 private:
  void video_parameter_set(const Envelope& nal, const Section& section) {
    Vps vps;
    vps.vps_extension_data_flag.resize(section.count_of("vps_extension_data_flag"));
    video_parameter_set_rbsp(b_.c, vps);
    writer_.vps(nal, vps);
  }

  void sequence_parameter_set(const Envelope& nal, const Section& section) {
    Sps sps;
    sps.extensions.extension_data_flag.resize(section.count_of("sps_extension_data_flag"));
    seq_parameter_set_rbsp(b_.c, sps);
    sps_[sps.sps_seq_parameter_set_id] = std::make_shared<const Sps>(sps);
    writer_.sps(nal, sps);
  }

  void picture_parameter_set(const Envelope& nal, const Section& section) {
    Pps pps;
    pps.extensions.extension_data_flag.resize(section.count_of("pps_extension_data_flag"));
    const std::shared_ptr<const Sps>& sps = sps_[section.value_of("pps_seq_parameter_set_id") % sps_.size()];
    pic_parameter_set_rbsp(b_.c, pps, sps ? *sps : widest_sps());
    pps_[pps.pps_pic_parameter_set_id] = std::make_shared<const Pps>(pps);
    writer_.pps(nal, pps);
  }

  ActiveParameterSets activate(int pps_id) {
    const std::shared_ptr<const Pps>& pps = pps_[pps_id];
    if (!pps || !sps_[pps->pps_seq_parameter_set_id]) invalid("", "a parameter set is missing");
    ActiveParameterSets active{sps_[pps->pps_seq_parameter_set_id], pps};
    check_pps(*pps, *active.sps, b_.diagnostics);
    return active;
  }

  SliceSegment draw_header(const Envelope& nal) {
    const bool first = walk_.complete();
    const SliceSegment& before = walk_.segment();
    b_.player.pin("first_slice_segment_in_pic_flag", first);
    if (!first) b_.player.pin("slice_segment_address", walk_.next_address());
    if (!first) b_.player.pin("slice_pic_parameter_set_id", before.header.slice_pic_parameter_set_id);
    SliceSegment segment{nal, {}, {}};
    slice_segment_header_start(b_.c, segment);
    segment.active = first ? activate(segment.header.slice_pic_parameter_set_id) : before.active;
    segment.variants = first ? b_.variant_signal.begin_reading(nal.header.is_irap()) : before.variants;
    slice_segment_header_rest(b_.c, segment);
    if (segment.header.dependent_slice_segment_flag) segment.header.slice = before.header.slice;
    return segment;
  }

  void slice_segment(const Envelope& nal, const Section& section, bool ends_picture) {
    if (std::exchange(picture_, section.picture) == section.picture && walk_.complete()) return;
    const SliceSegment segment = draw_header(nal);
    walk_.begin_segment(segment);
    writer_.begin_slice_segment(segment);
    size_t count = 0;
    do {
      b_.load_units(section, count++, 1);
      ctu_.place = walk_.begin_ctb();
      coding_tree_unit(b_.c.coder, segment, walk_.state, ctu_);
      walk_.end_ctb();
      ctu_.end_of_slice_segment_flag = walk_.complete() || (count >= section.units.size() && !ends_picture);
      writer_.coding_tree_unit(ctu_);
    } while (!ctu_.end_of_slice_segment_flag);
    writer_.end_slice_segment(cabac_zero_words(section.nal.bytes));
  }

  Workbench& b_;
  StreamWriter writer_{b_.diagnostics, b_.sink, &b_.forger};
  PictureWalk walk_{b_.diagnostics};
  std::array<std::shared_ptr<const Sps>, 16> sps_;
  std::array<std::shared_ptr<const Pps>, 64> pps_;
  std::optional<int64_t> picture_;
  CodingTreeUnit ctu_;
};

}  // namespace

std::unique_ptr<Rewriter> hevc_rewriter(Workbench& bench) { return std::make_unique<HevcRewriter>(bench); }

}  // namespace bitexact::fuzz
