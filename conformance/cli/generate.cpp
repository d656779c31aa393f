#include <limits>

#include "conformance/cli/generator_arguments.h"
#include "conformance/cli/run_arguments.h"
#include "conformance/report/console.h"
#include "conformance/suite/generated.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

class Generate final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.codec(Occurs::once, codec_, "The standard");
    arguments.number("--seed", "N", Occurs::once, request_.seed, uint64_t{0},
                     std::numeric_limits<uint64_t>::max(),
                     "The first stream's seed; the next streams take the next seeds");
    arguments.text("-o,--output", "FOLDER", Occurs::once, folder_, "A suite to start or to add to");
    arguments.number("--count", "K", Occurs::optional, count_, 1, 1'000'000, "How many streams (default: 1)");
    arguments.variants("--variant", Occurs::optional, request_.variants,
                       "The syntax to write (default: standard)");
    arguments.text("--directed", "NAME", Occurs::optional, request_.directed,
                   "A stream for one purpose, in place of a random mix");
    declare_generator_options(arguments, request_);
    arguments.edition(edition_, "The edition of the streams (default: 1)");
    arguments.list("--confirm", "NAME", confirming_,
                   "Run this decoder, and name it in the suite where it gives our MD5");
    declare_run_options(arguments, options_);
  }

  int run() override {
    if (contains<std::string>(confirming_, kOwnDecoder))
      usage_error("--confirm: our own decoder cannot confirm a vector");
    const std::vector<Decoder> decoders = find_decoders(confirming_);
    request_.codec = codec_.value();
    request_.edition = edition_.value_or(1);
    std::vector<SuiteEntry> entries = generate_streams(request_, count_, folder_, options_.jobs);
    const Path suite_file = Path(folder_) / kSuiteFile;
    add_to_suite(suite_file, entries);
    if (!decoders.empty()) {
      confirm(entries, decoders);
      add_to_suite(suite_file, entries);
      check_confirmed(entries);
      return 0;
    }
    OutputFile output("-");
    for (const SuiteEntry& entry : entries)
      output.write(one_line((Path(folder_) / entry.file).string()) + '\n');
    output.commit();
    return 0;
  }

 private:
  void confirm(std::vector<SuiteEntry>& entries, const std::vector<Decoder>& decoders) const {
    const TemporaryFolder twins;
    std::vector<Vector> vectors;
    vectors.reserve(entries.size());
    for (const SuiteEntry& entry : entries)
      vectors.push_back(standard_twin({entry.file, Path(folder_) / entry.file, entry}, twins.path()));
    RunReport report = RunReport::plan(vectors, vectors, {}, decoders, {});
    ConsoleReport console(decoders.size(), report.baseline);
    const Findings& findings = report.findings = run_checks(vectors, decoders, options_, console);
    console.summary(Judgement(report));
    if (!findings.obstacles.empty())
      usage_error("some vectors were not checked, so no confirmation is recorded");
    auto result = findings.results.begin();
    for (SuiteEntry& entry : entries)
      for (const Decoder& decoder : decoders)
        if ((result++)->outcome.verdict == Verdict::pass)
          entry.confirmed_by.push_back(decoder.confirmation());
  }

  static void check_confirmed(const std::vector<SuiteEntry>& entries) {
    std::vector<std::string> files;
    for (const SuiteEntry& entry : entries)
      if (entry.confirmed_by.empty()) files.push_back(entry.file);
    if (!files.empty()) invalid("", "none of these decoders gives our MD5 for {}", joined(files));
  }

  std::optional<Codec> codec_;
  std::optional<int> edition_;
  GenerateRequest request_;
  std::string folder_;
  int count_ = 1;
  std::vector<std::string> confirming_;
  RunOptions options_;
};

}  // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<Generate>(); }

}  // namespace bitexact::cli
