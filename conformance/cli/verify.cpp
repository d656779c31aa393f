#include "conformance/cli/gate.h"
#include "conformance/cli/run_arguments.h"
#include "conformance/cli/vector_arguments.h"
#include "conformance/run/catalogue.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

// Where other streams have a checksum file, one without is likely to be misnamed.
void note_missing_checksums(const std::vector<Vector>& vectors) {
  if (std::ranges::all_of(vectors, [](const Vector& vector) { return vector.claims.empty(); })) return;
  for (const Vector& vector : vectors)
    if (!vector.entry && vector.claims.empty())
      print_message(vector.name + ": has no checksum file, so our decoder is the reference");
}

class Verify final : public Command {
 public:
  void declare(Arguments& arguments) override {
    paths_.declare(arguments);
    decoder_arguments_.declare(arguments);
    decoder_arguments_.declare_reset(arguments);
    declare_selection(arguments, selection_);
    declare_run_options(arguments, options_);
    declare_retries(arguments, options_.retries);
    gate_.declare(arguments);
    declare_shard(arguments, shard_, "Only every Nth vector, from the Kth on; merge joins the JSON reports");
    arguments.limits(paths_.limits);
  }

  int run() override {
    if (gate_.updates_baseline() && !shard_.is_whole())
      usage_error("--update-baseline: shards would overwrite each other's changes, so give it to merge");
    FoundVectors found = paths_.search();
    std::ranges::move(found.absent, std::back_inserter(found.vectors));
    gate_.open(found.files);
    const std::vector<Decoder> decoders = chosen_decoders();
    const std::vector<Vector> vectors = selection_.select(found.vectors);
    note_missing_checksums(vectors);
    for (const Decoder& decoder : decoders) warn_of_unknown_features(decoder.description, found.vectors);
    RunReport report = RunReport::plan(found.vectors, vectors, selection_, decoders, shard_);
    report.renamed = found.renamed;
    std::vector<Vector> share;
    std::set<std::string> existing;
    for (size_t i = 0; i < vectors.size(); ++i) {
      existing.insert(vectors[i].name);
      if (shard_.takes(i)) share.push_back(vectors[i]);
    }
    gate_.begin(report);
    report.findings = run_checks(share, decoders, options_, gate_);
    return gate_.conclude(report, existing);
  }

 private:
  std::vector<Decoder> chosen_decoders() const {
    const std::vector<Decoder> decoders = decoder_arguments_.decoders();
    return decoders.empty() ? find_decoders({kOwnDecoder}) : decoders;
  }

  PathArguments paths_;
  DecoderArguments decoder_arguments_;
  Selection selection_;
  RunOptions options_;
  Shard shard_;
  Gate gate_;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<Verify>(); }

}  // namespace bitexact::cli
