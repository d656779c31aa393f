// A decoder that gets one tool wrong, or hands its pictures over wrongly: faulty_decoder FAULT,... INPUT
// OUTPUT A wrong tool is a changed record, so its effects spread as those of a real fault do.
#include <sys/resource.h>

#include <cstdio>
#include <fstream>
#include <set>
#include <sstream>

#include "codec/h264/decode/decoder.h"
#include "codec/h264/syntax/parser.h"
#include "codec/hevc/decode/decoder.h"
#include "codec/hevc/syntax/parser.h"
#include "codec/stream.h"

namespace {

using namespace bitexact;
using Faults = std::set<std::string>;

void meet_pcm(const Faults& faults, int address) {
  if (faults.contains("refuses-pcm")) unsupported("no PCM, as in block {}", address);
  if (!faults.contains("dies-of-pcm")) return;
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  std::abort();
}

class WrongHevc final : public hevc::Listener {
 public:
  WrongHevc(const Faults& faults, Diagnostics& diagnostics, const PictureSink& sink)
      : faults_(faults), decoder_(diagnostics, sink) {}

  void other(const hevc::NalUnitHeader& header, const NalUnit& nal) override { decoder_.other(header, nal); }
  void end_slice_segment(std::optional<size_t> words) override { decoder_.end_slice_segment(words); }
  void end_of_stream() override { decoder_.end_of_stream(); }

  void begin_slice_segment(const hevc::SliceSegment& right) override {
    hevc::SliceSegment segment = right;
    hevc::SliceHeader& slice = segment.header.slice;
    if (faults_.contains("no-filters")) slice.slice_deblocking_filter_disabled_flag = true;
    if (faults_.contains("deblocking")) ++slice.slice_tc_offset_div2;
    if (faults_.contains("slice-edges")) slice.slice_loop_filter_across_slices_enabled_flag = true;
    decoder_.begin_slice_segment(segment);
  }

  void coding_tree_unit(const hevc::CodingTreeUnit& right) override {
    hevc::CodingTreeUnit ctu = right;
    if (faults_.contains("no-filters")) ctu.sao = {};
    for (hevc::SaoParameters& sao : ctu.sao.components)
      if (faults_.contains("sao")) sao.offsets[0] /= 2;
    if (!ctu.tree.pcm_samples.empty()) meet_pcm(faults_, ctu.place.CtbAddrInRs);
    for (uint16_t& sample : ctu.tree.pcm_samples)
      if (faults_.contains("pcm")) sample ^= 1;
    for (hevc::CodingUnit& cu : ctu.tree.coding_units) change(cu);
    auto coefficient = ctu.tree.coefficients.begin();
    for (const hevc::ResidualBlock& block : ctu.tree.residual_blocks)
      for (int i = 0; i < block.coefficients; ++i, ++coefficient)
        if (block.transform_skip_flag && faults_.contains("transform-skip")) coefficient->level /= -2;
    decoder_.coding_tree_unit(ctu);
  }

 private:
  void change(hevc::CodingUnit& cu) const {
    if (faults_.contains("mode-18")) std::ranges::replace(cu.IntraPredModeY, 18, 19);
    if (faults_.contains("amp") && cu.part_mode >= hevc::PART_2NxnU)
      for (hevc::MotionVector& mvd : cu.prediction_units[1].mvd) mvd.x ^= 1;
  }

  const Faults& faults_;
  hevc::Decoder decoder_;
};

class WrongH264 final : public h264::Listener {
 public:
  WrongH264(const Faults& faults, Diagnostics& diagnostics, const PictureSink& sink)
      : faults_(faults), decoder_(diagnostics, sink) {}

  void other_nal_unit(const NalUnit& nal) override { decoder_.other_nal_unit(nal); }
  void end_picture() override { decoder_.end_picture(); }
  void end_stream() override { decoder_.end_stream(); }

  void begin_slice(const h264::Slice& right) override {
    h264::Slice slice = right;
    if (faults_.contains("no-filters")) slice.header.disable_deblocking_filter_idc = 1;
    if (faults_.contains("deblocking")) ++slice.header.slice_alpha_c0_offset_div2;
    if (faults_.contains("slice-edges")) slice.header.disable_deblocking_filter_idc %= 2;
    if (faults_.contains("explicit-weights"))
      for (h264::PredWeight& weight : slice.header.lists[0].weights) weight.offset[0] ^= 2;
    decoder_.begin_slice(slice);
  }

  void macroblock(const h264::Macroblock& right) override {
    h264::Macroblock mb = right;
    const h264::Slice& slice = decoder_.slice_context();
    const bool pcm = mb.prediction == h264::Prediction::pcm;
    if (pcm) meet_pcm(faults_, mb.address);
    const bool halved = (faults_.contains("transform-8x8") && mb.transform_size_8x8_flag) ||
                        (faults_.contains("bottom-field") && slice.header.bottom_field_flag) ||
                        (faults_.contains("mbaff") && slice.MbaffFrameFlag() && mb.mb_field_decoding_flag);
    for (int32_t& level : mb.levels[0].blocks) {
      if (pcm && faults_.contains("pcm")) level ^= 1;
      if (!pcm && halved) level /= 2;
    }
    try {
      decoder_.macroblock(mb);
    } catch (const Error&) {
      decoder_.macroblock(right);  // the change took a value out of its range
    }
  }

 private:
  const Faults& faults_;
  h264::Decoder decoder_;
};

using Rows = std::vector<std::vector<int>>;

Rows rows_of(const Faults& faults, const OutputPicture& output, int cIdx) {
  const PictureFormat& format = output.picture->format();
  const Rect area = format.in_plane(cIdx, faults.contains("uncropped") ? format.area() : output.crop);
  const int depth = format.bit_depth(cIdx);
  Rows rows(area.height);
  for (int y = 0; y < area.height; ++y) {
    for (int x = 0; x < area.width; ++x) {
      int sample = output.picture->sample(cIdx, area.x + x, area.y + y);
      if (faults.contains("high-bits")) sample <<= 16 - depth;
      if (faults.contains("to-10-bits")) sample = sample << 10 >> depth;
      if (faults.contains("to-8-bits"))
        sample = std::min((sample + (x + y) % (1 << (depth - 8))) >> (depth - 8), 255);
      rows[y].push_back(sample);
    }
  }
  return rows;
}

std::string frame_bytes(const Faults& faults, const OutputPicture& output) {
  const PictureFormat& format = output.picture->format();
  std::array<Rows, 3> planes;
  for (int cIdx = 0; cIdx < format.planes(); ++cIdx) planes[cIdx] = rows_of(faults, output, cIdx);
  if (format.planes() == 1 && faults.contains("padded"))
    planes[1] = planes[2] = Rows((planes[0].size() + 1) / 2, std::vector((planes[0][0].size() + 1) / 2, 128));
  if (faults.contains("swapped")) std::swap(planes[1], planes[2]);
  if (faults.contains("interleaved")) {
    for (size_t y = 0; y < planes[1].size(); ++y) {
      const std::vector<int> cb = std::exchange(planes[1][y], {});
      for (size_t x = 0; x < cb.size(); ++x)
        planes[1][y].insert(planes[1][y].end(), {cb[x], planes[2][y][x]});
    }
    planes[2].clear();
  }
  const bool two_bytes =
      !faults.contains("to-8-bits") && (format.wide() || faults.contains("high-bits") ||
                                        faults.contains("to-10-bits") || faults.contains("two-bytes"));
  std::string bytes;
  for (const Rows& rows : planes) {
    for (const std::vector<int>& row : rows) {
      for (const int sample : row) {
        bytes += static_cast<char>(sample);
        if (two_bytes) bytes += static_cast<char>(sample >> 8);
      }
      while (faults.contains("wide-rows") && bytes.size() % 256 != 0) bytes += '\0';
    }
  }
  return bytes;
}

std::vector<OutputPicture> decode_wrongly(const Faults& faults, const std::string& path) {
  std::vector<OutputPicture> pictures;
  const PictureSink keep = [&](const OutputPicture& picture) { pictures.push_back(picture); };
  std::ifstream input(path, std::ios::binary);
  const Codec codec = detect_codec(input);
  input.clear();
  ByteStreamReader source(input.seekg(0));
  Diagnostics diagnostics;
  if (codec == Codec::hevc) {
    WrongHevc listener(faults, diagnostics, keep);
    hevc::parse(source, diagnostics, listener);
  } else {
    WrongH264 listener(faults, diagnostics, keep);
    h264::parse(source, diagnostics, listener);
  }
  return pictures;
}

void run(const std::vector<std::string>& words) {
  Faults faults;
  std::istringstream list(words.at(0));
  for (std::string fault; std::getline(list, fault, ',');) faults.insert(fault);
  std::vector<OutputPicture> pictures = decode_wrongly(faults, words.at(1));
  if (faults.contains("decoding-order")) std::ranges::sort(pictures, {}, &OutputPicture::decoding_order);
  if (pictures.size() > 2) {
    if (faults.contains("second-and-third-exchanged")) std::swap(pictures[1], pictures[2]);
    if (faults.contains("first-for-second")) pictures[1] = pictures[0];
    if (faults.contains("second-twice")) pictures.insert(pictures.begin() + 1, OutputPicture(pictures[1]));
    if (faults.contains("no-second")) pictures.erase(pictures.begin() + 1);
    if (faults.contains("no-first")) pictures.erase(pictures.begin());
  }
  std::ofstream output(words.at(2), std::ios::binary);
  for (const OutputPicture& picture : pictures) output << frame_bytes(faults, picture);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
