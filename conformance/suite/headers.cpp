#include "conformance/suite/headers.h"

#include "codec/coder/reader.h"
#include "codec/coder/variant_signal.h"
#include "codec/h264/syntax/nal_unit.h"
#include "codec/h264/syntax/profiles.h"
#include "codec/hevc/syntax/nal_unit.h"
#include "codec/hevc/syntax/profiles.h"
#include "conformance/container/stream_file.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

enum class Kind { slice, sps, sei, other };

// Table 7-1 in both standards, for the base layer. In HEVC only a prefix SEI NAL unit counts.
Kind kind_of(const NalUnit& nal, Codec codec) {
  if (nal.bytes.size() < 2) return Kind::other;
  if (codec == Codec::h264) {
    const int type = h264::type_of(nal);
    if (type <= h264::kIdrSlice || type >= 19) return Kind::slice;  // from 19 on, of other layers
    return type == h264::kSps ? Kind::sps : type == h264::kSei ? Kind::sei : Kind::other;
  }
  const int type = hevc::type_of(nal);
  if (type < hevc::VPS_NUT) return Kind::slice;
  const int nuh_layer_id = (nal.bytes[0] & 1) << 5 | nal.bytes[1] >> 3;
  if (nuh_layer_id != 0) return Kind::other;
  return type == hevc::SPS_NUT ? Kind::sps : type == hevc::PREFIX_SEI_NUT ? Kind::sei : Kind::other;
}

// A fault ends `syntax` early, and is left for decoding to report.
template <class Syntax>
void read_payload(const NalUnit& nal, Codec codec, Syntax syntax) {
  try {
    Rbsp rbsp;
    rbsp.assign(nal.bytes);
    Diagnostics diagnostics;
    Headers<ObservedReader> c(BitReader(std::span(rbsp.bytes).subspan(codec == Codec::hevc ? 2 : 1)),
                              diagnostics);
    syntax(c);
  } catch (const Error&) {
    return;
  }
}

template <class Visit>
void for_each_nal_unit(const Path& path, Visit visit) {
  StreamFile input(path);
  ByteStreamReader units(input.stream());
  for (NalUnit nal; units.next(nal);) visit(nal);
}

void add_sps(const NalUnit& nal, StreamFacts& facts, std::vector<std::string>& profiles) {
  const auto add = [&](PictureFormat format, const Rect& crop, const std::string& profile) {
    format.width = crop.width;
    format.height = crop.height;
    add_once(facts.formats, format);
    add_once(profiles, profile);
  };
  read_payload(nal, facts.codec, [&](HeaderCoder& c) {
    if (facts.codec == Codec::h264) {
      h264::Sps sps;
      seq_parameter_set_rbsp(c, sps);
      add(sps.format(), sps.cropping_rectangle(), profile_of(sps).name);
    } else {
      hevc::Sps sps;
      seq_parameter_set_rbsp(c, sps);
      add(sps.format(), sps.conformance_window(), profile_name(sps.ptl.general));
    }
  });
}

}  // namespace

StreamFacts facts_of_headers(const Path& path) {
  StreamFacts facts;
  facts.codec = codec_of_file(path);
  std::vector<std::string> profiles;
  for_each_nal_unit(path, [&](const NalUnit& nal) {
    const Kind kind = kind_of(nal, facts.codec);
    if (kind == Kind::slice) ++facts.pictures;
    if (kind == Kind::sps) add_sps(nal, facts, profiles);
  });
  facts.profile = joined(profiles, ",");
  return facts;
}

Variants variants_of_file(const Path& path) {
  const Codec codec = codec_of_file(path);
  Variants variants;
  for_each_nal_unit(path, [&](const NalUnit& nal) {
    if (kind_of(nal, codec) != Kind::sei) return;
    read_payload(nal, codec, [&](auto& c) {
      std::vector<SeiMessage> messages;
      sei_rbsp(c, messages);
      VariantSignal signal(codec);
      signal.take(messages);
      variants = variants | signal.begin_reading(true);
    });
  });
  return variants;
}

}  // namespace bitexact
