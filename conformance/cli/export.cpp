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
                   "The suites' names begin so (default: bitexact)");
    declare_selection(arguments, selection_);
    arguments.limits(paths_.limits);
  }

  int run() override {
    if (name_.find('/') != std::string::npos || name_ != one_line(name_))
      usage_error("--name: '{}' cannot be the name of a file", name_);
    for (const Vector& vector : selection_.select(paths_.search().vectors)) add(vector);
    for (const auto& [reason, count] : left_out_)
      print_message(fmt::format("left out {} with {}", counted(count, "vector"), reason));
    if (by_suite_.empty()) usage_error("nothing to export");
    OutputFile output("-");
    for (const auto& [suite, vectors] : by_suite_) {
      const Path file = write_fluster_suite(folder_, suite, vectors);
      output.write(fmt::format("{}: {}\n", one_line(file.string()), counted(std::ssize(vectors), "vector")));
    }
    output.commit();
    return 0;
  }

 private:
  void add(const Vector& found) {
    try {
      const Vector vector = ready_to_read(found);
      check_integrity(vector);
      const StreamFacts facts = expected_facts(vector);
      const FlusterFormat format = vector.is_damaged() ? FlusterFormat{.objection = "damage"}
                                   : !vector.variants().standard()
                                       ? FlusterFormat{.objection = "a syntax variant"}
                                       : fluster_format(vector, facts);
      const std::string suite =
          fmt::format("{}-{}{}", name_, codec_name(facts.codec), format.is_recent ? "-more" : "");
      if (format.objection.empty())
        by_suite_[suite].push_back({vector, facts, format.name});
      else
        ++left_out_[format.objection];
    } catch (const Error& error) {
      throw Error(error.kind(), fmt::format("{}: {}", found.name, error.what()));
    }
  }

  PathArguments paths_;
  std::string folder_;
  std::string name_ = "bitexact";
  Selection selection_;
  std::map<std::string, std::vector<ExportedVector>> by_suite_;
  std::map<std::string, int> left_out_;  // by reason
};

}  // namespace

std::unique_ptr<Command> export_command() { return std::make_unique<Export>(); }

}  // namespace bitexact::cli
