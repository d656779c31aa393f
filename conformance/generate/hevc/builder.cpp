#include "conformance/generate/hevc/builder.h"

#include <sstream>

namespace bitexact::hevc {

NalUnit nal_unit_of(const NalUnitHeader& header, const Bytes& rbsp) {
  NalUnit nal{{static_cast<uint8_t>(header.nal_unit_type << 1 | header.nuh_layer_id >> 5),
               static_cast<uint8_t>(header.nuh_layer_id << 3 | header.nuh_temporal_id_plus1)},
              {}};
  append_escaped(nal.bytes, rbsp);
  return nal;
}

NalUnit sei_nal_unit(int nal_unit_type, int TemporalId, std::vector<SeiMessage> messages) {
  Diagnostics diagnostics;
  Headers<Writer> c(diagnostics);
  sei_rbsp(c, messages);
  return nal_unit_of({nal_unit_type, 0, TemporalId + 1}, c.coder.bytes());
}

Builder::Builder(Diagnostics& diagnostics)
    : writer_(diagnostics, [this](const NalUnit& nal) { unit_.nal_units.push_back(nal); }),
      decoder_(diagnostics, [this](const OutputPicture&) { --waiting_; }),
      walk_(diagnostics) {}

void Builder::slice_segment(const SliceSegment& segment, int ctbs, const Fill& fill) {
  const std::initializer_list<Listener*> listeners = {&decoder_, &writer_, &features};
  const NalUnitHeader& nal = segment.nal.header;
  walk_.begin_segment(segment);
  for (Listener* listener : listeners) listener->begin_slice_segment(segment);
  unit_.TemporalId = nal.TemporalId();
  unit_.lowest_slice_type = std::min(unit_.lowest_slice_type, segment.header.slice.slice_type);
  pic_output_flag_ = segment.header.slice.picture.pic_output_flag;
  for (; ctbs > 0; --ctbs) {
    ctu_.place = walk_.begin_ctb();
    ctu_.end_of_slice_segment_flag = ctbs == 1;
    fill(walk_.state, ctu_);
    writer_.coding_tree_unit(ctu_);
    features.coding_tree_unit(ctu_);
    walk_.end_ctb();
  }
  for (Listener* listener : listeners) listener->end_slice_segment({});
}

const Picture* Builder::decode(const CodingTreeUnit& ctu) {
  decoder_.coding_tree_unit(ctu);
  return decoder_.current_picture();
}

int Builder::last_QpY(const CodingTreeUnit& ctu) {
  const CodingUnit& last = ctu.tree.coding_units.back();
  return decoder_.context(ctu.place).picture.blocks.at(last.x0, last.y0).QpY;
}

AccessUnit Builder::end_picture() {
  features.note("zero-words", trailing_zero_words(unit_.nal_units.back().bytes) > 0);
  unit_.picture = decoder_.current_picture();
  if (unit_.picture != nullptr) {
    waiting_ += pic_output_flag_;
    unit_.nal_units.push_back(sei_nal_unit(SUFFIX_SEI_NUT, unit_.TemporalId,
                                           {picture_hash_message(*unit_.picture, HashType::md5)}));
  }
  return std::exchange(unit_, {});
}

void Builder::send(const AccessUnit& unit) {
  std::ostringstream output;
  for (const NalUnit& nal : unit.nal_units) {
    write_byte_stream_nal_unit(output, nal);
    if (nal.bytes == nal_unit_of({EOS_NUT}, {}).bytes) decoder_.other({EOS_NUT}, nal);
  }
  bytes_ += output.str();
}

GeneratedStream Builder::finish(const Profile& profile, const PictureFormat& first_format) {
  decoder_.end_of_stream();
  return features.labelled(std::move(bytes_), profile.name, first_format);
}

}  // namespace bitexact::hevc
