#include <algorithm>

#include "fuzz/mutator/edits.h"

namespace bitexact::fuzz {
namespace {

std::ptrdiff_t any_index(const auto& list, Random& random) {
  return random.between<std::ptrdiff_t>(0, std::ssize(list) - 1);
}

// Below one of `bounds`.
std::ptrdiff_t early_index(const auto& list, std::initializer_list<int> bounds, Random& random) {
  const std::ptrdiff_t index = any_index(list, random);
  return index % random.pick(bounds);
}

uint8_t any_byte(Random& random) {
  return static_cast<uint8_t>(random.chance(50) ? random.pick({0, 1, 2, 0x80, 0xff})
                                                : random.between(0, 255));
}

// Half of them are well-formed SEI, of the types that decoders act on.
NalUnit new_nal_unit(Codec codec, Random& random) {
  const bool h264 = codec == Codec::h264;
  const bool sei = random.chance(50);
  const int type =
      h264 ? (sei ? 6 : random.between(0, 31)) : (sei ? random.between(39, 40) : random.between(0, 63));
  Bytes rbsp = h264 ? Bytes{static_cast<uint8_t>(type)} : Bytes{static_cast<uint8_t>(type << 1), 1};
  const int size = random.pick({0, 1, 1, 2, 7, 13, 49});
  if (sei) rbsp.push_back(random.chance(70) ? random.pick<uint8_t>({0, 1, 5, 6, 6, 132}) : any_byte(random));
  if (sei) rbsp.push_back(static_cast<uint8_t>(size));
  for (int i = 0; i < size; ++i) rbsp.push_back(any_byte(random));
  if (sei || size > 0) rbsp.push_back(kTrailingBits);
  NalUnit nal;
  append_escaped(nal.bytes, rbsp);
  return nal;
}

void edit_bytes(Section& section, Random& random) {
  section = {section.nal};
  Bytes& bytes = section.nal.bytes;
  if (bytes.empty()) return;
  // The header, and the fields that follow a UUID, lie near the start.
  const std::ptrdiff_t at = early_index(bytes, {2, 6, 24, 1 << 30}, random);
  switch (random.between(0, 4)) {
    case 0: bytes[at] ^= 1 << random.between(0, 7); break;
    case 1: bytes[at] = any_byte(random); break;
    case 2: bytes.resize(at); break;
    case 3: std::ranges::copy(kZeroWord, std::back_inserter(bytes)); break;
    default: bytes.push_back(any_byte(random)); break;
  }
}

// Keeps the slices that come from elsewhere apart from the pictures around them.
void renumber(std::span<Section> sections, Random& random) {
  const int64_t offset = int64_t{random.between(1, 1 << 20)} << 20;
  for (Section& section : sections)
    if (section.picture >= 0) section.picture += offset;
}

void insert_run(Tape& tape, const Tape& from, Random& random) {
  const std::ptrdiff_t first = any_index(from.sections, random);
  const std::ptrdiff_t count =
      std::min<std::ptrdiff_t>(random.pick({1, 1, 2, 4, 100}), std::ssize(from.sections) - first);
  std::vector<Section> run(from.sections.begin() + first, from.sections.begin() + first + count);
  renumber(run, random);
  const std::ptrdiff_t at = any_index(tape.sections, random) + 1;
  tape.sections.insert(tape.sections.begin() + at, run.begin(), run.end());
}

}  // namespace

bool edit_nal_units(Tape& tape, Random& random) {
  std::vector<Section>& sections = tape.sections;
  if (sections.size() < 2) return false;
  const auto at = sections.begin() + any_index(sections, random);
  switch (random.between(0, 7)) {
    case 0: sections.erase(at); break;
    case 1: sections.erase(at + 1, sections.end()); break;
    case 2:  // a picture is lost, or the stream is entered late
      std::erase_if(sections,
                    [picture = at->picture](auto& s) { return picture >= 0 && s.picture == picture; });
      break;
    case 3: std::iter_swap(at, sections.begin() + any_index(sections, random)); break;
    case 4: insert_run(tape, tape, random); break;
    case 5: sections.insert(at, {new_nal_unit(tape.codec, random)}); break;
    default: edit_bytes(*at, random); break;
  }
  return true;
}

void cross_over(Tape& tape, const Tape& other, Random& random) {
  if (random.chance(40)) return insert_run(tape, other, random);
  // A parameter set takes the other's tools, and keeps its own identity.
  const Section& donor = other.sections[early_index(other.sections, {3, 1 << 30}, random)];
  for (Section& section : tape.sections) {
    if (nal_unit_type(tape.codec, section.nal) != nal_unit_type(tape.codec, donor.nal)) continue;
    if (section.picture >= 0) {
      section.units = donor.units;
    } else if (!section.header.empty()) {
      const Section own = std::exchange(section, donor);
      for (Element& element : section.header)
        if (element.name.ends_with("parameter_set_id")) element.value = own.value_of(element.name);
    }
    if (random.chance(50)) return;
  }
}

}  // namespace bitexact::fuzz
