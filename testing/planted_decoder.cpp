// Our decoder with a fault planted in one tool: planted_decoder FAULT INPUT OUTPUT
// The fault changes records on their way from the parser, so it shows only in streams that use the tool.
#include <sys/resource.h>

#include <cstdio>
#include <fstream>

#include "codec/h264/decode/decoder.h"
#include "codec/h264/syntax/parser.h"
#include "codec/hevc/decode/decoder.h"
#include "codec/hevc/syntax/parser.h"
#include "codec/stream.h"

namespace bitexact {
namespace {

[[noreturn]] void die() {
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  std::abort();
}

// Passes all but the picture hashes on.
class PlantedH264 final : public h264::Listener {
 public:
  PlantedH264(std::string fault, h264::Decoder& decoder) : fault_(std::move(fault)), decoder_(decoder) {}

  void other_nal_unit(const NalUnit& nal) override { decoder_.other_nal_unit(nal); }
  void end_picture() override { decoder_.end_picture(); }
  void end_stream() override { decoder_.end_stream(); }

  void begin_slice(const h264::Slice& right) override {
    h264::Slice slice = right;
    h264::SliceHeader& h = slice.header;
    if (fault_ == "filter-offset") h.slice_alpha_c0_offset_div2 = 0;
    if (fault_ == "weights")
      for (h264::PredWeight& entry : h.lists[0].weights) entry.offset[2] = entry.offset[1];
    if (fault_ == "references" && h.lists[0].modifications.size() > 1) h.lists[0].modifications.resize(1);
    decoder_.begin_slice(slice);
  }

  void macroblock(const h264::Macroblock& right) override {
    h264::Macroblock mb = right;
    if (mb.prediction == h264::Prediction::pcm) {
      if (fault_ == "pcm") mb.levels[0].blocks[255] ^= 1;
      if (fault_ == "refuse") unsupported("no PCM in macroblock {}", mb.address);
      if (fault_ == "die") die();
    } else if (fault_ == "scan" && mb.transform_size_8x8_flag) {
      std::swap(mb.levels[0].block(4)[9], mb.levels[0].block(4)[10]);
    } else if (fault_ == "levels") {
      for (int32_t& level : mb.levels[0].blocks) level = clip3(-16, 15, level);
    }
    if (fault_ == "motion" && mb.NumMbPart == 4 && mb.partitions[3].NumSubMbPart() == 4)
      mb.mvd[0][3][3][1] ^= 1;
    if (fault_ == "intra" && mb.intra_chroma_pred_mode == 3) mb.intra_chroma_pred_mode = 0;
    decoder_.macroblock(mb);
  }

 private:
  std::string fault_;
  h264::Decoder& decoder_;
};

class PlantedHevc final : public hevc::Listener {
 public:
  PlantedHevc(std::string fault, hevc::Decoder& decoder) : fault_(std::move(fault)), decoder_(decoder) {}

  void other(const hevc::NalUnitHeader& header, const NalUnit& nal) override { decoder_.other(header, nal); }
  void end_slice_segment(std::optional<size_t> words) override { decoder_.end_slice_segment(words); }
  void end_of_stream() override { decoder_.end_of_stream(); }

  void begin_slice_segment(const hevc::SliceSegment& right) override {
    hevc::SliceSegment segment = right;
    hevc::SliceHeader& h = segment.header.slice;
    if (fault_ == "filter-offset") h.slice_tc_offset_div2 = 0;
    if (fault_ == "weights")
      for (auto& entry : h.weights.entries[0]) entry.delta_chroma_offset[1] = entry.delta_chroma_offset[0];
    if (fault_ == "references" && !h.picture.long_term.empty()) h.ref_pic_list_modification_flag = {};
    decoder_.begin_slice_segment(segment);
  }

  void coding_tree_unit(const hevc::CodingTreeUnit& right) override {
    hevc::CodingTreeUnit ctu = right;
    hevc::CodingTree& tree = ctu.tree;
    if (!tree.pcm_samples.empty()) {
      if (fault_ == "pcm") tree.pcm_samples.back() ^= 1;
      if (fault_ == "refuse") unsupported("no PCM in CTU {}", ctu.place.CtbAddrInRs);
      if (fault_ == "die") die();
    }
    if (fault_ == "sao" && ctu.sao.components[0].SaoEoClass == 3) ctu.sao.components[0].SaoEoClass = 2;
    for (hevc::Coefficient& coefficient : tree.coefficients) {
      if (fault_ == "levels") coefficient.level = clip3(-16, 15, coefficient.level);
      if (fault_ == "scan" && coefficient.x == 5 && coefficient.y == 2)
        coefficient.level = -coefficient.level;
    }
    for (hevc::CodingUnit& cu : tree.coding_units) {
      if (fault_ == "intra" && cu.log2CbSize == 4 && cu.IntraPredModeY[0] == 34) cu.IntraPredModeY[0] = 33;
      if (fault_ == "motion" && cu.part_mode == hevc::PART_nRx2N) cu.prediction_units[1].mvd[0].y ^= 1;
    }
    decoder_.coding_tree_unit(ctu);
  }

 private:
  std::string fault_;
  hevc::Decoder& decoder_;
};

void run(const std::string& fault, const char* input_path, const char* output_path) {
  std::ifstream head(input_path, std::ios::binary);
  std::ifstream input(input_path, std::ios::binary);
  std::ofstream output(output_path, std::ios::binary);
  const PictureSink sink = [&](const OutputPicture& picture) {
    write_picture(picture,
                  [&](auto row) { output.write(reinterpret_cast<const char*>(row.data()), row.size()); });
  };
  ByteStreamReader source(input);
  Diagnostics diagnostics;
  if (detect_codec(head) == Codec::h264) {
    h264::Decoder decoder(diagnostics, sink);
    PlantedH264 planted(fault, decoder);
    h264::parse(source, diagnostics, planted);
  } else {
    hevc::Decoder decoder(diagnostics, sink);
    PlantedHevc planted(fault, decoder);
    hevc::parse(source, diagnostics, planted);
  }
}

}  // namespace
}  // namespace bitexact

int main(int argc, char** argv) {
  try {
    if (argc != 4) bitexact::usage_error("planted_decoder FAULT INPUT OUTPUT");
    bitexact::run(argv[1], argv[2], argv[3]);
    return 0;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
