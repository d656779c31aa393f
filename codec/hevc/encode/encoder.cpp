#include "codec/hevc/encode/encoder.h"

#include "codec/hevc/decode/deblocking.h"
#include "codec/hevc/decode/decoder.h"
#include "codec/hevc/decode/reconstruction.h"
#include "codec/hevc/encode/headers.h"
#include "codec/hevc/encode/sao_search.h"
#include "codec/hevc/encode/tree_search.h"
#include "codec/hevc/syntax/stream_writer.h"

namespace bitexact::hevc {
namespace {

class Encoder final : public PictureEncoder {
 public:
  explicit Encoder(const SequencePlan& sequence)
      : sequence_(sequence),
        active_(choose_parameter_sets(sequence)),
        decoder_(diagnostics_, sequence.pictures),
        writer_(diagnostics_, sequence.stream),
        walk_(diagnostics_) {}

  PictureFormat format() const override { return active_.sps->format(); }

  void encode(const PicturePlan& plan, const Picture& source) override {
    if (plan.type == PictureType::I) {
      writer_.vps({{VPS_NUT}, {}}, vps_for(*active_.sps));
      writer_.sps({{SPS_NUT}, {}}, *active_.sps);
      writer_.pps({{PPS_NUT}, {}}, *active_.pps);
    }
    SliceSegment segment = slice_segment_for(sequence_, plan, active_);
    decoder_.begin_slice_segment(segment);
    const Picture& current = *decoder_.current_picture();
    const Judge judge(plan, sequence_.options.lossless, source, current);
    const Pricer pricer(segment);
    choose_trees(segment, judge, pricer);
    if (active_.sps->sample_adaptive_offset_enabled_flag) choose_offsets(segment, judge, pricer);

    writer_.begin_slice_segment(segment);
    for (Listener* listener : std::array<Listener*, 2>{&decoder_, &writer_}) {
      for (const CodingTreeUnit& ctu : ctus_) listener->coding_tree_unit(ctu);
      listener->end_slice_segment({});
    }
    writer_.sei({{SUFFIX_SEI_NUT}, {.zeros_before = 2}}, {picture_hash_message(current, HashType::md5)});
  }

  void finish() override { decoder_.end_of_stream(); }

 private:
  void choose_trees(const SliceSegment& segment, const Judge& judge, const Pricer& pricer) {
    walk_.begin_segment(segment);
    ctus_.resize(segment.sps().PicSizeInCtbsY());
    CtbPlace place;
    const SliceContext s = decoder_.context(place);
    std::ranges::fill(s.picture.ctbs, CtbInfo{});
    const auto search = std::make_unique<TreeSearch>(s, judge, pricer);
    for (CodingTreeUnit& ctu : ctus_) {
      ctu.place = place = walk_.begin_ctb();
      search->choose(walk_.state, ctu.tree);
      reconstruct(s, ctu.tree, s.sh.SliceQpY(s.pps));  // marks the edges for deblocking
      walk_.end_ctb();
      ctu.end_of_slice_segment_flag = walk_.complete();
    }
  }

  // SAO works on deblocked samples, though its syntax comes first. So the picture is decoded twice: this
  // far to choose the offsets, and then from the finished records.
  void choose_offsets(SliceSegment& segment, const Judge& judge, const Pricer& pricer) {
    CurrentPicture& picture = decoder_.context(ctus_[0].place).picture;
    for (int ry = 0; ry < segment.sps().PicHeightInCtbsY(); ++ry) deblock_ctb_row(picture, ry);
    choose_sao(judge, pricer, walk_.state, ctus_, segment);
  }

  const SequencePlan& sequence_;
  Diagnostics diagnostics_ = strict_diagnostics(sequence_.options.limits);
  ActiveParameterSets active_;
  Decoder decoder_;
  StreamWriter writer_;
  PictureWalk walk_;
  std::vector<CodingTreeUnit> ctus_;
};

}  // namespace

std::unique_ptr<PictureEncoder> make_encoder(const SequencePlan& sequence) {
  return std::make_unique<Encoder>(sequence);
}

}  // namespace bitexact::hevc
