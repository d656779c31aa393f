#include "conformance/shipped/candidate.h"

#include "conformance/generate/tags.h"
#include "conformance/run/check.h"
#include "conformance/system/lists.h"

namespace bitexact {
namespace {

constexpr double kTimeoutSeconds = 20;

Standing standing_by_tags(const SuiteEntry& entry) {
  const auto has = [&](const char* tag) { return contains<std::string>(entry.tags, tag); };
  if (has(tag::kOpenOutput) || has(tag::kUnconfirmed)) return Standing::out_of_default_run;
  return entry.tags.empty() ? Standing::passed_by_all : Standing::tagged;
}

}  // namespace

Jury::Jury(Codec codec)
    : decoders_(find_decoders(codec == Codec::h264 ? Words{"jm", "ffmpeg", "gstreamer-openh264"}
                                                   : Words{"hm", "ffmpeg", "libde265"})) {}

Standing Jury::judge(GeneratedVector& vector) const {
  SuiteEntry& entry = vector.entry;
  const TemporaryFolder folder;
  const TemporaryFolder twin_folder;
  write_file(folder.path() / entry.file, vector.bytes);
  const Vector twin = standard_twin({entry.file, folder.path() / entry.file, entry}, twin_folder.path());
  bool failed = false;
  bool by_ffmpeg = false;
  for (const Decoder& decoder : decoders_) {
    const Verdict verdict = check_program(decoder, twin, entry.facts, kTimeoutSeconds).verdict;
    failed = failed || is_failure(verdict);
    if (verdict != Verdict::pass) continue;
    by_ffmpeg = by_ffmpeg || decoder.name() == "ffmpeg";
    entry.confirmed_by.push_back(decoder.confirmation());
  }
  if (entry.confirmed_by.empty()) entry.tags.emplace_back(tag::kUnconfirmed);
  return std::max(standing_by_tags(entry), !by_ffmpeg ? Standing::confirmed
                                           : failed   ? Standing::passed_by_ffmpeg
                                                      : Standing::passed_by_all);
}

Candidate::Candidate(const GenerateRequest& request, const Jury& jury)
    : vector(generate_vector(request)),
      witness(request.codec, vector.bytes),
      directed(!request.directed.empty()),
      jury_(jury),
      standing_(standing_by_tags(vector.entry)) {}

Standing Candidate::standing() {
  if (std::exchange(judged_, true)) return standing_;
  standing_ = jury_.judge(vector);
  // Only a directed stream's purpose can cite the clause on which it rests.
  if (vector.entry.confirmed_by.empty() && !directed) standing_ = Standing::useless;
  return standing_;
}

bool Candidate::stands_at(Standing wanted) { return may_stand_at(wanted) && standing() <= wanted; }

}  // namespace bitexact
