#include "conformance/generate/hevc/extras.h"

namespace bitexact::hevc {
namespace {

bool is_vcl(const NalUnit& nal) { return type_of(nal) < VPS_NUT; }

class Extras {
 public:
  Extras(Recipe& recipe, Builder& builder, AccessUnit& unit)
      : recipe_(recipe), random_(recipe.random), builder_(builder), unit_(unit), units_(unit.nal_units) {}

  void run(int highest_layer) {
    const std::vector<NalUnit> base = units_;
    offer("zero-words", [&] { add_zero_words(); });
    offer("between-slices", [&] { repeat_between_slices(); });
    offer("more-hashes", [&] { add_hashes(); });
    offer("sei-messages", [&] { add_messages(); });
    offer("filler", [&] { add_filler(); });
    offer("reserved-nal-units", [&] { add_reserved(); });
    offer("higher-layers", [&] { add_layer(base, highest_layer); });
    if (recipe_.has("delimiters")) add_delimiter();
  }

 private:
  // The trait is a feature of the stream only if `add` has found a place for it.
  template <class Add>
  void offer(const char* trait, Add add) {
    if (!recipe_.has(trait) || (unit_.lowest_slice_type != kSliceI && !random_.chance(60))) return;
    const std::vector<NalUnit> before = units_;
    add();
    builder_.features.note(trait, units_ != before);
  }

  NalUnitHeader header(int type) const { return {type, 0, unit_.TemporalId + 1}; }
  void add_in_its_place(const NalUnit& nal) {
    units_.insert(is_prefix(type_of(nal)) ? std::ranges::find_if(units_, is_vcl) : units_.end(), nal);
  }

  // Many zeros, so that they need emulation prevention, and look like start codes.
  Bytes any_bytes(int count) {
    Bytes bytes;
    while (count-- > 0)
      bytes.push_back(static_cast<uint8_t>(random_.chance(50) ? 0 : random_.pick({1, 2, 3, 0x55, 0xff})));
    return bytes;
  }

  Bytes any_rbsp() {
    Bytes bytes = any_bytes(random_.between(0, 20));
    bytes.push_back(kTrailingBits);
    return bytes;
  }

  // More cabac_zero_words than the picture needs.
  void add_zero_words() {
    for (NalUnit& nal : units_)
      if (is_vcl(nal) && random_.chance(60))
        for (int words = random_.pick({1, 1, 2, 9}); words > 0; --words)
          nal.bytes.insert(nal.bytes.end(), kZeroWord.begin(), kZeroWord.end());
  }

  // Parameter sets and the picture's hash may come again between its slice segments.
  void repeat_between_slices() {
    std::map<int, NalUnit> repeatable;  // the last of each type, which no other has replaced
    for (const NalUnit& nal : units_)
      if (!is_vcl(nal)) repeatable[type_of(nal)] = nal;
    const auto first = std::find_if(units_.begin(), units_.end(), is_vcl);
    const auto segments = std::count_if(units_.begin(), units_.end(), is_vcl);
    if (segments > 1 && !repeatable.empty()) {
      const auto place = first + random_.between<int64_t>(1, segments - 1);
      units_.insert(place, random_.pick(repeatable).second);
    }
  }

  void add_hashes() {
    if (unit_.picture == nullptr) return;
    std::vector<SeiMessage> messages;
    for (const HashType type : {HashType::crc, HashType::checksum})
      if (recipe_.flag(type == HashType::crc ? "picture_crc" : "picture_checksum", 60))
        messages.push_back(picture_hash_message(*unit_.picture, type));
    if (!messages.empty())
      units_.insert(units_.end() - 1, sei_nal_unit(SUFFIX_SEI_NUT, unit_.TemporalId, messages));
  }

  // User data, filler, and types that are reserved, with types and sizes on both sides of 255.
  void add_messages() {
    for (const int nal_unit_type : {PREFIX_SEI_NUT, SUFFIX_SEI_NUT}) {
      std::vector<SeiMessage> messages;
      for (int count = random_.between(1, 3); count > 0; --count) {
        const int size = random_.pick({16, 17, 30, 40, 254, 255, 256});
        const int type =
            recipe_.has("reserved-values") ? random_.pick({5, 254, 255, 600}) : random_.pick({3, 5, 5});
        messages.push_back({type, type == 3 ? Bytes(size % 16, 0xff) : any_bytes(size)});
      }
      add_in_its_place(sei_nal_unit(nal_unit_type, unit_.TemporalId, messages));
    }
  }

  void add_filler() {
    for (auto nal = units_.begin(); nal != units_.end(); ++nal) {
      if (!is_vcl(*nal) || !random_.chance(60)) continue;
      Bytes rbsp(random_.pick({0, 1, 5, 40}), 0xff);
      rbsp.push_back(kTrailingBits);
      nal = units_.insert(nal + 1, nal_unit_of(header(FD_NUT), rbsp));
    }
  }

  // Table 7-1
  void add_reserved() {
    for (int count = random_.between(1, 4); count > 0; --count) {
      const int type = random_.chance(50)   ? random_.between(41, 63)
                       : random_.chance(40) ? random_.between(10, 15)
                                            : random_.between(22, 31);
      if ((type == 22 || type == 23) && unit_.TemporalId > 0) continue;
      add_in_its_place(nal_unit_of(header(type), any_rbsp()));
    }
  }

  // The base layer's own NAL units, cut short and garbled: whoever does not pass over them is sure to go
  // wrong.
  void add_layer(const std::vector<NalUnit>& base, int highest_layer) {
    const int layer = random_.chance(50) ? highest_layer : 1;
    for (const NalUnit& nal : base) {
      if (type_of(nal) == VPS_NUT) continue;
      Rbsp rbsp;
      rbsp.assign(nal.bytes);
      Bytes payload(rbsp.bytes.begin() + 2,
                    rbsp.bytes.begin() + std::min<int64_t>(std::ssize(rbsp.bytes), 24));
      const Bytes rest = any_rbsp();
      payload.insert(payload.end(), rest.begin(), rest.end());
      units_.push_back(nal_unit_of({type_of(nal), layer, nal.bytes[1] & 7}, payload));
    }
  }

  // Table 7-2
  void add_delimiter() {
    const int least = kSliceI - unit_.lowest_slice_type;
    const int pic_type = recipe_.any("pic_type", {least, recipe_.has("reserved-values") ? 7 : 2});
    units_.insert(units_.begin(),
                  nal_unit_of(header(AUD_NUT), {static_cast<uint8_t>(pic_type << 5 | kTrailingBits >> 3)}));
    builder_.features.note("delimiters");
  }

  Recipe& recipe_;
  Random& random_;
  Builder& builder_;
  AccessUnit& unit_;
  std::vector<NalUnit>& units_;
};

}  // namespace

void add_extras(Recipe& recipe, Builder& builder, int highest_layer, AccessUnit& unit) {
  Extras(recipe, builder, unit).run(highest_layer);
}

void add_timing(std::vector<SeiMessage> messages, AccessUnit& unit) {
  if (messages.empty()) return;
  const auto place = std::find_if(unit.nal_units.begin(), unit.nal_units.end(), [](const NalUnit& nal) {
    return is_vcl(nal) || type_of(nal) == PREFIX_SEI_NUT;
  });
  unit.nal_units.insert(place, sei_nal_unit(PREFIX_SEI_NUT, unit.TemporalId, std::move(messages)));
}

void choose_start_codes(Recipe& recipe, bool ends_stream, AccessUnit& unit) {
  Random& random = recipe.random;
  const bool padded = recipe.has("zero-bytes");
  for (NalUnit& nal : unit.nal_units) {
    const bool parameter_set = type_of(nal) >= VPS_NUT && type_of(nal) <= PPS_NUT;
    const bool long_code = &nal == unit.nal_units.data() || parameter_set || random.chance(20);
    nal.framing = {long_code ? 3U : 2U};
    if (padded && random.chance(50)) nal.framing.zeros_before += random.pick({1, 2, 3, 20});
  }
  if (padded && ends_stream && recipe.cautious())
    unit.nal_units.back().framing.zeros_after = random.between(0, 5);
}

}  // namespace bitexact::hevc
