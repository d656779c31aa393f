// A run as lines on standard output, with its progress on standard error if that is a terminal.
#pragma once

#include "conformance/report/judgement.h"
#include "conformance/run/run.h"
#include "conformance/system/progress.h"

namespace bitexact {

class ConsoleReport final : public RunListener {
 public:
  // The baseline must outlive the report.
  ConsoleReport(size_t decoders, const Baseline& baseline)
      : names_decoders_(decoders > 1), baseline_(baseline) {}

  void result(const Result& result) override;
  void obstacle(const Obstacle& obstacle) override;
  void progress(size_t finished, size_t vectors) override;

  // The changes from the baseline, what the failing vectors share, and a line for each decoder.
  void summary(const Judgement& run);
  void print(std::string_view line);

 private:
  void print_row(const char* label, const std::string& decoder, const std::string& vector,
                 const std::string& detail);

  bool names_decoders_;
  const Baseline& baseline_;
  OutputFile output_{"-"};
  ProgressLine progress_;
};

}  // namespace bitexact
