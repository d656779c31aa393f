#include "conformance/campaign/campaign.h"

#include "conformance/campaign/summary.h"
#include "conformance/cli/generator_arguments.h"
#include "conformance/cli/subject_arguments.h"
#include "conformance/generate/editions.h"
#include "conformance/generate/options.h"
#include "conformance/system/progress.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

// Past those of the shipped vectors.
constexpr SeedRange kFreshSeeds{1000};

class RunCampaign final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.codec(Occurs::once, codec_, "The standard");
    arguments.text("-o,--output", "FOLDER", Occurs::once, folder_, "A campaign to start or to go on with");
    arguments.add(
        "--seeds", "A..B", Occurs::optional,
        [this](const std::string& word) { seeds_ = SeedRange::parse(word); },
        fmt::format("The seeds to run, both ends included (default: {})", kFreshSeeds.text()).c_str());
    arguments.add(
        "--time", "SECONDS", Occurs::optional,
        [this](const std::string& word) { seconds_ = parse_number(word, 0.001, 1e9); },
        "Begin no seed after this time");
    declare_generator_options(arguments, request_);
    arguments.edition(edition_,
                      "The edition of the streams (default: the folder's, or for a new one the newest)");
    declare_shard(arguments, settings_.shard, "Run only every Nth seed; merge joins the N folders");
    subject_.declare(arguments);
    declare_jobs(arguments, jobs_);
  }

  int run() override {
    if (!seeds_ && !seconds_) usage_error("a campaign needs --seeds or --time");
    const DecoderUnderTest subject = subject_.subject();
    complete_settings(subject.decoder());
    CampaignFolder folder(folder_, settings_, seeds_.value_or(kFreshSeeds));
    const size_t earlier_seeds = folder.campaign().records.size();
    ProgressLine progress;
    const auto done = [&](int64_t seed, const SeedRecord& record) {
      progress.clear();
      if (record.failed())
        print_message(fmt::format("seed {}: {}: {}", seed, verdict_name(*record.verdict), record.detail));
      progress.show(counted(std::ssize(folder.campaign().records), "seed"));
    };
    run_campaign(folder, {subject, request_, jobs_, seconds_, done});
    progress.clear();
    return report_campaign(folder.campaign(), folder_, earlier_seeds);
  }

 private:
  void complete_settings(const Decoder& decoder) {
    settings_.codec = request_.codec = codec_.value();
    if (!decoder.is_own() && !decoder.description.codecs.contains(settings_.codec))
      usage_error("{} does not decode {}", decoder.name(), codec_name(settings_.codec));
    settings_.edition = request_.edition =
        edition_ ? *edition_ : edition_of_campaign(folder_).value_or(kNewestEdition);
    settings_.program = decoder.program_md5();
    settings_.profile = request_.profile;
    settings_.wishes = trimmed(spelled_wishes(request_));
    settings_.generator = generator_fingerprint(request_);
    settings_.decoder =
        one_line(decoder.version.empty() ? decoder.name() : decoder.name() + ' ' + decoder.version);
    settings_.decoder_options = one_line(subject_.words());
    if (!decoder.description.text.empty()) settings_.description = md5_of(decoder.description.text);
    settings_.tries = subject_.tries();
  }

  std::optional<Codec> codec_;
  std::string folder_;
  std::optional<SeedRange> seeds_;
  std::optional<double> seconds_;
  std::optional<int> edition_;
  GenerateRequest request_;
  CampaignSettings settings_;
  SubjectArguments subject_{false};
  int jobs_ = default_jobs();
};

}  // namespace

std::unique_ptr<Command> campaign_command() { return std::make_unique<RunCampaign>(); }

}  // namespace bitexact::cli
