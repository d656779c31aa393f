#include "conformance/cli/vector_arguments.h"
#include "conformance/run/reference.h"
#include "conformance/suite/fluster.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

class Export final : public Command {
 public:
  void declare(Arguments& arguments) override {
    paths_.declare(arguments);
    arguments.text("-o,--output", "FOLDER", Occurs::once, folder_, "Gets test_suites/ and resources/");
    arguments.text("--name", "NAME", Occurs::optional, name_,
                   "The suites are NAME-h264 and NAME-hevc (default: bitexact)");
    declare_selection(arguments, selection_);
  }

  int run() override {
    if (name_.find('/') != std::string::npos || name_ != one_line(name_))
      usage_error("--name: '{}' cannot be the name of a file", name_);
    for (const Vector& vector : selection_.select(paths_.search().vectors)) add(vector);
    for (const auto& [reason, count] : left_out_)
      print_message(fmt::format("left out {} with {}", counted(count, "vector"), reason));
    if (by_codec_.empty()) usage_error("nothing to export");
    OutputFile output("-");
    for (const auto& [codec, vectors] : by_codec_) {
      const Path file = write_fluster_suite(folder_, fmt::format("{}-{}", name_, codec_name(codec)), vectors);
      output.write(fmt::format("{}: {}\n", one_line(file.string()), counted(std::ssize(vectors), "vector")));
    }
    output.commit();
    return 0;
  }

 private:
  void add(const Vector& vector) {
    try {
      check_integrity(vector);
      const StreamFacts facts = expected_facts(vector);
      const std::string objection = vector.is_damaged()             ? "damage"
                                    : !vector.variants().standard() ? "a syntax variant"
                                                                    : fluster_objection(facts);
      if (objection.empty())
        by_codec_[facts.codec].push_back({vector, facts});
      else
        ++left_out_[objection];
    } catch (const Error& error) {
      throw Error(error.kind(), fmt::format("{}: {}", vector.name, error.what()));
    }
  }

  PathArguments paths_;
  std::string folder_;
  std::string name_ = "bitexact";
  Selection selection_;
  std::map<Codec, std::vector<ExportedVector>> by_codec_;
  std::map<std::string, int> left_out_;  // by reason
};

}  // namespace

std::unique_ptr<Command> export_command() { return std::make_unique<Export>(); }

}  // namespace bitexact::cli
