#include "conformance/container/heif.h"

#include <algorithm>
#include <map>

#include "conformance/container/fields.h"
#include "conformance/container/framing.h"

namespace bitexact {
namespace {

constexpr const char* kCutShort = "the HEIF file is broken: a box or an image is cut short";

struct Box {
  std::string type;
  ByteSpan contents;
};

std::string four_letters(Fields& fields) {
  const ByteSpan letters = fields.take(4);
  return {letters.begin(), letters.end()};
}

// 4.2 of ISO/IEC 14496-12, which has the clauses below too.
Box next_box(Fields& fields) {
  const uint64_t size = fields.number(4);
  std::string type = four_letters(fields);
  const uint64_t length = size == 0 ? fields.rest().size() : size == 1 ? fields.number(8) - 16 : size - 8;
  return {std::move(type), fields.take(length)};
}

struct FullBox : Fields {
  explicit FullBox(ByteSpan contents) : Fields(contents, kCutShort), version(number(1)), flags(number(3)) {}
  // Item ids and counts take four bytes from this version on.
  uint64_t wide_from(uint64_t first_version) { return number(version < first_version ? 2 : 4); }

  uint64_t version;
  uint64_t flags;
};

class StillImage {
 public:
  explicit StillImage(ByteSpan file) : file_(file) {
    Fields top(file, kCutShort);
    Box box = next_box(top);
    while (box.type != "meta") box = next_box(top);
    for (FullBox meta(box.contents); !meta.ended();) read(next_box(meta));
  }

  std::string byte_stream() {
    const Item& primary = items_[primary_];
    for (const uint64_t id : primary.parts.empty() ? std::vector{primary_} : primary.parts) add(items_[id]);
    return std::move(stream_);
  }

 private:
  struct Extent {
    uint64_t offset;
    uint64_t length;
  };

  struct Item {
    bool in_idat = false;
    bool is_elsewhere = false;
    std::vector<Extent> extents;
    std::vector<uint64_t> properties;  // counted from 1
    std::vector<uint64_t> parts;       // the images that it is derived from
  };

  void read(const Box& box) {
    if (box.type == "pitm") primary_ = FullBox(box.contents).wide_from(1);
    if (box.type == "idat") idat_ = box.contents;
    if (box.type == "iloc") read_locations(FullBox(box.contents));
    if (box.type == "iref") read_references(FullBox(box.contents));
    if (box.type == "iprp") read_properties({box.contents, kCutShort});
  }

  // 8.11.3
  void read_locations(FullBox box) {
    const uint64_t sizes = box.number(2);
    const uint64_t offset_size = sizes >> 12;
    const uint64_t length_size = sizes >> 8 & 15;
    const uint64_t base_offset_size = sizes >> 4 & 15;
    const uint64_t index_size = box.version > 0 ? sizes & 15 : 0;
    for (uint64_t count = box.wide_from(2); count > 0; --count) {
      Item& item = items_[box.wide_from(2)];
      const uint64_t construction_method = box.version > 0 ? box.number(2) & 15 : 0;
      item.in_idat = construction_method == 1;
      item.is_elsewhere = box.number(2) != 0 || construction_method > 1;
      const uint64_t base_offset = box.number(base_offset_size);
      const uint64_t extent_count = box.number(2);
      if (extent_count > 1 && length_size == 0)
        invalid("", "the HEIF file is broken: extents have no length");
      for (uint64_t i = 0; i < extent_count; ++i) {
        box.take(index_size);
        item.extents.push_back({base_offset + box.number(offset_size), box.number(length_size)});
      }
    }
  }

  // 8.11.12
  void read_references(FullBox box) {
    const size_t id_bytes = box.version == 0 ? 2 : 4;
    while (!box.ended()) {
      const Box reference = next_box(box);
      if (reference.type != "dimg") continue;
      Fields ids(reference.contents, kCutShort);
      Item& item = items_[ids.number(id_bytes)];
      for (uint64_t count = ids.number(2); count > 0; --count) item.parts.push_back(ids.number(id_bytes));
    }
  }

  // 8.11.14
  void read_properties(Fields boxes) {
    while (!boxes.ended()) {
      const Box box = next_box(boxes);
      if (box.type == "ipco")
        for (Fields list(box.contents, kCutShort); !list.ended();) properties_.push_back(next_box(list));
      if (box.type != "ipma") continue;
      FullBox map(box.contents);
      for (uint64_t count = map.number(4); count > 0; --count) {
        Item& item = items_[map.wide_from(1)];
        for (uint64_t n = map.number(1); n > 0; --n)  // the top bit says whether it is essential
          item.properties.push_back((map.flags & 1) != 0 ? map.number(2) & 0x7fff : map.number(1) & 0x7f);
      }
    }
  }

  // Items may share their bytes, so a small file could ask for any amount.
  void spend(size_t bytes) {
    if ((spent_ += bytes + 1) > 4 * file_.size() + (1 << 24))
      unsupported("the images of the HEIF file are past the limit of four times its size");
  }

  Reframer reframer_for(const Item& item) {
    spend(item.properties.size());
    for (const uint64_t number : item.properties) {
      if (number == 0 || number > properties_.size()) continue;
      const Box& property = properties_[number - 1];
      if (property.type != "hvcC" && property.type != "avcC") continue;
      spend(property.contents.size());
      Reframer reframer(property.type == "hvcC" ? Codec::hevc : Codec::h264);
      reframer.configure(property.contents);
      return reframer;
    }
    unsupported("the primary image of the HEIF file is not coded in H.264 or HEVC");
  }

  void add(const Item& item) {
    Reframer reframer = reframer_for(item);
    if (item.is_elsewhere) unsupported("an image of the HEIF file lies in another file or item");
    Bytes sample;
    for (const auto [offset, length] : item.extents) {
      Fields from(item.in_idat ? idat_ : file_, kCutShort);
      from.take(offset);
      const ByteSpan part = length == 0 ? from.rest() : from.take(length);
      spend(part.size());
      sample.insert(sample.end(), part.begin(), part.end());
    }
    if (sample.empty()) invalid("", "the HEIF file is broken: an image has no data");
    stream_ += reframer.reframed(sample);
  }

  ByteSpan file_;
  ByteSpan idat_;
  uint64_t primary_ = 0;
  std::map<uint64_t, Item> items_;
  std::vector<Box> properties_;
  size_t spent_ = 0;
  std::string stream_;
};

}  // namespace

bool is_heif_still(std::string_view start) {
  constexpr std::array kBrands{"ftypheic", "ftypheix", "ftypheim", "ftypheis",
                               "ftypavci", "ftypmif1", "ftypmif2"};
  return start.size() >= 12 && std::ranges::count(kBrands, start.substr(4, 8)) > 0;
}

std::string heif_byte_stream(std::string_view file) {
  return StillImage({reinterpret_cast<const uint8_t*>(file.data()), file.size()}).byte_stream();
}

}  // namespace bitexact
