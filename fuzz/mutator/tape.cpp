#include "fuzz/mutator/tape.h"

#include <algorithm>
#include <sstream>

#include "codec/coder/reader.h"
#include "codec/h264/syntax/parser.h"
#include "codec/h264/syntax/picture_hash.h"
#include "codec/hevc/syntax/parser.h"
#include "codec/standard.h"

namespace bitexact::fuzz {
namespace {

// Plays the tape's NAL units to a parser, and notes the elements of each.
class Recorder final : public NalSource, public Observer {
 public:
  Recorder(Tape& tape, const Location& where) : tape_(tape), where_(where) {}

  bool next(NalUnit& nal) override {
    end_list();
    if (next_ == tape_.sections.size()) return false;
    section_ = &tape_.sections[next_++];
    nal = section_->nal;
    in_slice_ = is_slice(tape_.codec, nal);
    if (!in_slice_ && !is_parameter_set(tape_.codec, nal)) section_ = nullptr;
    return true;
  }

  void heading(const char* structure, std::initializer_list<Field> /*fields*/) override {
    const std::string_view name = structure;
    if (name != "macroblock" && name != "coding_tree_unit") return;
    end_list();
    section_->units.emplace_back();
  }
  void bin(int /*ctxIdx*/, bool /*value*/) override {}
  void element(const Name& name, int64_t value, const Range& range, size_t /*end*/) override {
    if (section_ == nullptr) return;
    if (in_slice_) section_->picture = where_.picture;
    list_.push_back({name.text, value, range});
  }

  // Gives the current list its elements. They wait until then, so that each list is allocated once.
  void end_list() {
    if (section_ != nullptr && !list_.empty())
      (section_->units.empty() ? section_->header : section_->units.back()) = list_;
    list_.clear();
  }

 private:
  Tape& tape_;
  const Location& where_;
  size_t next_ = 0;
  Section* section_ = nullptr;
  bool in_slice_ = false;
  Elements list_;
};

void record_elements(Tape& tape) {
  Diagnostics diagnostics;
  Recorder recorder(tape, diagnostics.where);
  try {
    if (h264::Listener nobody; tape.codec == Codec::h264)
      h264::parse(recorder, diagnostics, nobody, &recorder);
    if (hevc::Listener nobody; tape.codec == Codec::hevc)
      hevc::parse(recorder, diagnostics, nobody, &recorder);
  } catch (const Error&) {  // what follows stays as bytes
  }
  recorder.end_list();
  // An H.264 PPS is not read before its SPS has come.
  for (Section& section : tape.sections)
    if (std::ranges::none_of(section.header, [](auto& e) { return e.name.ends_with("parameter_set_id"); }))
      section.header.clear();
}

}  // namespace

int64_t Section::value_of(std::string_view name, int64_t absent) const {
  const auto found = std::ranges::find(header, name, &Element::name);
  return found != header.end() ? found->value : absent;
}

int Section::count_of(std::string_view name) const {
  return static_cast<int>(std::ranges::count(header, name, &Element::name));
}

Tape read_tape(const std::string& stream) {
  std::istringstream input(stream);
  ByteStreamReader reader(input);
  Tape tape;
  std::optional<Codec> codec;
  for (NalUnit nal; reader.next(nal);) {
    if (!codec) codec = codec_of_sps(nal);
    tape.sections.push_back({nal});
  }
  if (!codec) invalid("", "the stream has no sequence parameter set");
  tape.codec = *codec;
  record_elements(tape);
  return tape;
}

std::string unwritten(const Tape& tape) {
  std::ostringstream output;
  for (const Section& section : tape.sections) write_byte_stream_nal_unit(output, section.nal);
  return std::move(output).str();
}

int nal_unit_type(Codec codec, const NalUnit& nal) {
  if (std::ssize(nal.bytes) < (codec == Codec::h264 ? 1 : 2)) return -1;
  return codec == Codec::h264 ? nal.bytes[0] & 31 : nal.bytes[0] >> 1 & 63;
}

bool is_parameter_set(Codec codec, const NalUnit& nal) {
  const int type = nal_unit_type(codec, nal);
  if (codec == Codec::h264) return type == h264::kSps || type == h264::kPps;
  return type >= hevc::VPS_NUT && type <= hevc::PPS_NUT;
}

bool is_slice(Codec codec, const NalUnit& nal) {
  const int type = nal_unit_type(codec, nal);
  if (codec == Codec::h264) return type == h264::kNonIdrSlice || type == h264::kIdrSlice;
  return type >= 0 && hevc::NalUnitHeader{type}.is_slice_segment();
}

std::vector<SeiMessage> sei_messages(Codec codec, const NalUnit& nal) {
  const int type = nal_unit_type(codec, nal);
  if (codec == Codec::h264 ? type != h264::kSei
                           : type != hevc::PREFIX_SEI_NUT && type != hevc::SUFFIX_SEI_NUT)
    return {};
  try {
    Rbsp rbsp;
    rbsp.assign(nal.bytes);
    Diagnostics diagnostics;
    Headers<Reader> c(BitReader(std::span(rbsp.bytes).subspan(codec == Codec::h264 ? 1 : 2)), diagnostics);
    std::vector<SeiMessage> messages;
    sei_rbsp(c, messages);
    return messages;
  } catch (const Error&) {
    return {};
  }
}

bool has_picture_hash(Codec codec, const NalUnit& nal) {
  try {
    return std::ranges::any_of(sei_messages(codec, nal), [&](const SeiMessage& message) {
      return codec == Codec::h264 ? h264::picture_hash_in(message).has_value()
                                  : message.payloadType == hevc::kDecodedPictureHash;
    });
  } catch (const Error&) {
    return true;  // a broken one
  }
}

}  // namespace bitexact::fuzz
