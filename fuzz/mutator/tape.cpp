#include "fuzz/mutator/tape.h"

#include <algorithm>
#include <sstream>

#include "codec/h264/syntax/parser.h"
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

int64_t Section::value_of(std::string_view name) const {
  const auto found = std::ranges::find(header, name, &Element::name);
  return found != header.end() ? found->value : 0;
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

}  // namespace bitexact::fuzz
