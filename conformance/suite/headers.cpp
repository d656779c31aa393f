#include "conformance/suite/headers.h"

#include <set>

#include "codec/coder/variant_signal.h"
#include "codec/h264/syntax/profiles.h"
#include "codec/hevc/syntax/profiles.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

template <class Visit>
void for_each_nal_unit(const StoredStream& stream, Codec codec, Visit visit) {
  StreamFile input(stream.path);
  ByteStreamReader units(input.stream(), stream.limits);
  for (NalUnit nal; units.next(nal);) visit(nal, UnitKind(nal, codec).type);
}

struct HeaderSurvey {
  explicit HeaderSurvey(const StoredStream& stream) : codec(codec_of_file(stream.path)) {
    for_each_nal_unit(stream, codec, [&](const NalUnit& nal, UnitKind::Type type) {
      if (type == UnitKind::slice) ++slices;
      if (type == UnitKind::sps) read_payload(nal, codec, [&](HeaderCoder& c) { read_sps(c); });
    });
  }

  void read_sps(HeaderCoder& c) {
    if (codec == Codec::h264) {
      h264::Sps sps;
      seq_parameter_set_rbsp(c, sps);
      add(sps.format(), sps.cropping_rectangle(), sequence_info(sps));
      matrices.insert(sps.vui.signal.matrix_coeffs);
    } else {
      hevc::Sps sps;
      seq_parameter_set_rbsp(c, sps);
      add(sps.format(), sps.conformance_window(), sequence_info(sps));
      matrices.insert(sps.vui.signal.matrix_coeffs);
    }
  }

  void add(const PictureFormat& format, const Rect& crop, const SequenceInfo& sequence) {
    add_once(appearances, {format, crop, sequence.full_range, sequence.gbr});
    add_once(profiles, sequence.profile);
  }

  Codec codec;
  int64_t slices = 0;
  std::vector<Appearance> appearances;
  std::vector<std::string> profiles;
  std::set<int> matrices;
};

}  // namespace

StreamFacts facts_of_headers(const StoredStream& stream) {
  const HeaderSurvey survey(stream);
  StreamFacts facts;
  facts.codec = survey.codec;
  facts.pictures = survey.slices;
  for (const Appearance& appearance : survey.appearances)
    add_once(facts.formats, cropped_to(appearance.format, appearance.crop));
  facts.profile = joined(survey.profiles, ",");
  return facts;
}

std::vector<Appearance> appearances_of(const StoredStream& stream) {
  HeaderSurvey survey(stream);
  if (survey.appearances.size() < 2) return survey.appearances;
  std::vector<Appearance> all = std::exchange(survey.appearances, {});
  try {
    examine_file(stream,
                 [&](const OutputPicture& p) { survey.add(p.picture->format(), p.crop, p.sequence); });
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::usage) throw;
    return all;
  }
  return survey.appearances;
}

bool has_several_matrices(const StoredStream& stream) { return HeaderSurvey(stream).matrices.size() > 1; }

Variants variants_of_file(const StoredStream& stream) {
  const Codec codec = codec_of_file(stream.path);
  Variants variants;
  for_each_nal_unit(stream, codec, [&](const NalUnit& nal, UnitKind::Type type) {
    if (type != UnitKind::sei) return;
    try {
      std::vector<SeiMessage> messages = sei_messages_in(nal, codec);
      VariantSignal signal(codec);
      signal.take(messages);
      variants = variants | signal.begin_reading(true);
    } catch (const Error&) {
      return;  // decoding will report it
    }
  });
  return variants;
}

}  // namespace bitexact
