#include <array>

#include "codec/h264/syntax/slice_data.h"
#include "codec/h264/syntax/stream_writer.h"
#include "fuzz/mutator/rewriter.h"

namespace bitexact::fuzz {
namespace {

using namespace h264;

class H264Rewriter final : public Rewriter {
 public:
  explicit H264Rewriter(Workbench& bench) : b_(bench) {}

  void write(const Section& section, bool ends_picture) override {
    NalHeader nal{.framing = section.nal.framing};
    nal_unit_header(b_.c, nal);
    switch (nal.nal_unit_type) {
      case kSps: return sequence_parameter_set(nal);
      case kPps: return picture_parameter_set(nal, section);
      case kNonIdrSlice:
      case kIdrSlice: return slice_layer(nal, section, ends_picture);
      default: invalid("", "the NAL unit's new type has no record");
    }
  }

 private:
  void sequence_parameter_set(const NalHeader& nal) {
    Sps sps;
    seq_parameter_set_rbsp(b_.c, sps);
    b_.diagnostics.limits.check_picture_size(sps.format().width, sps.format().height);
    sps_[sps.seq_parameter_set_id] = std::make_shared<const Sps>(sps);
    writer_.sequence_parameter_set(nal, sps);
  }

  void picture_parameter_set(const NalHeader& nal, const Section& section) {
    const std::shared_ptr<const Sps>& sps = sps_[section.value_of("seq_parameter_set_id") % sps_.size()];
    if (!sps) invalid("", "the SPS is missing");
    Pps pps;
    pps.more_rbsp_data = section.count_of("transform_8x8_mode_flag") > 0;
    b_.player.pin("seq_parameter_set_id", sps->seq_parameter_set_id);
    pic_parameter_set_rbsp(b_.c, pps, *sps);
    pps_[pps.pic_parameter_set_id] = {sps, std::make_shared<const Pps>(pps)};
    writer_.picture_parameter_set(nal, pps, *sps);
  }

  ActiveParameterSets activate(int pic_parameter_set_id) {
    const ActiveParameterSets& sets = pps_[pic_parameter_set_id];
    if (!sets.pps || *sets.sps != *sps_[sets.pps->seq_parameter_set_id])
      invalid("", "the PPS is missing, or its SPS has changed");
    return sets;
  }

  void slice_layer(const NalHeader& nal, const Section& section, bool ends_picture) {
    Slice slice;
    slice.nal = nal;
    b_.player.pin("first_mb_in_slice", 0);
    slice_header(b_.c, slice, [&](int id) { return activate(id); });
    if (std::exchange(picture_, section.picture) != section.picture) {
      writer_.end_picture();
      b_.variant_signal.begin_reading(slice.IdrPicFlag());
      for (std::vector<bool>& plane : covered_) plane.clear();
    }
    slice.variants = b_.variant_signal.current();
    for (std::vector<bool>& plane : covered_) plane.resize(slice.PicSizeInMbs());

    const int64_t places = slice.PicSizeInMbs() >> slice.MbaffFrameFlag();
    slice.header.first_mb_in_slice =
        static_cast<int>(std::abs(section.value_of("first_mb_in_slice")) % places);
    if (slice.is_redundant()) return slice_data(slice, section, false);
    if (find_room(slice)) slice_data(slice, section, ends_picture);
    // Other slice groups or colour planes may still lack macroblocks.
    for (int plane = 0; ends_picture && plane < slice.sps->colour_planes(); ++plane)
      for (slice.header.colour_plane_id = plane; find_room(slice);) slice_data(slice, section, true);
  }

  // Moves a slice whose first macroblock is taken to the first one that is free.
  bool find_room(Slice& slice) const {
    const std::vector<bool>& covered = covered_[slice.header.colour_plane_id];
    if (!covered[slice.first_mb_address()]) return true;
    const auto address = static_cast<int>(std::find(covered.begin(), covered.end(), false) - covered.begin());
    if (address == slice.PicSizeInMbs()) return false;
    slice.header.first_mb_in_slice = address >> slice.MbaffFrameFlag();
    return true;
  }

  // Ends with the section's macroblocks, unless it must `fill` all the room that it has.
  void slice_data(const Slice& slice, const Section& section, bool fill) {
    std::vector<bool>& covered = covered_[slice.header.colour_plane_id];
    writer_.begin_slice(slice);
    begin_slice_data(b_.c.coder, state_, slice);
    size_t count = 0;
    for (bool ended = false; !ended;) {
      b_.load_units(section, count, slice.MbaffFrameFlag() ? 2 : 1);
      b_.player.pin("end_of_slice_flag", 0);
      const std::span<Macroblock> filled = fill_macroblocks(b_.c.coder, state_, records_);
      count += filled.size();
      const int next = state_.cursor.CurrMbAddr;
      ended = next >= slice.PicSizeInMbs() || (covered[next] && !slice.is_redundant()) ||
              (count >= section.units.size() && !fill);
      filled.back().end_of_slice_flag = ended;
      for (const Macroblock& mb : filled) {
        if (!slice.is_redundant()) covered[mb.address] = true;
        writer_.macroblock(mb);
      }
    }
    writer_.end_slice(cabac_zero_words(section.nal.bytes));
  }

  Workbench& b_;
  StreamWriter writer_{b_.diagnostics, b_.sink, &b_.forger};
  std::array<std::shared_ptr<const Sps>, 32> sps_;
  std::array<ActiveParameterSets, 256> pps_;
  std::optional<int64_t> picture_;
  std::array<std::vector<bool>, 3> covered_;  // by colour plane
  SliceState state_;
  std::array<Macroblock, 2> records_;
};

}  // namespace

std::unique_ptr<Rewriter> h264_rewriter(Workbench& bench) { return std::make_unique<H264Rewriter>(bench); }

}  // namespace bitexact::fuzz
