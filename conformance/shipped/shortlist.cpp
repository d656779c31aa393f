#include "conformance/shipped/shortlist.h"

#include "conformance/system/parallel.h"
#include "conformance/system/text.h"

namespace bitexact {

Candidates Shortlist::draw(const std::vector<GenerateRequest>& requests) {
  Candidates drawn;
  const auto make = [&](size_t i) -> std::unique_ptr<Candidate> {
    try {
      return std::make_unique<Candidate>(requests[i], jury_);
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::usage || requests[i].directed.empty() || requests[i].profile.empty())
        throw;
      return nullptr;
    }
  };
  const auto keep = [&](size_t, std::unique_ptr<Candidate> made) {
    if (made) drawn.push_back(pool.emplace_back(std::move(made)).get());
  };
  map_in_order(requests.size(), default_jobs(), make, keep);
  return drawn;
}

void Shortlist::report(const std::string& stage, const Words& missed) const {
  size_t bytes = 0;
  for (const Candidate* candidate : chosen) bytes += candidate->witness.bytes;
  print_message(fmt::format("{}, {}: {} of {} streams, {} kB", codec_name(codec), stage, chosen.size(),
                            pool.size(), bytes / 1000));
  for (const std::string& name : missed) print_message("  missed: " + name);
}

}  // namespace bitexact
