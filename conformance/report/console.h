// A run as lines on standard output, with its progress on standard error if that is a terminal.
#pragma once

#include "conformance/run/baseline.h"
#include "conformance/run/run.h"
#include "conformance/system/progress.h"

namespace bitexact {

class ConsoleReport final : public RunListener {
 public:
  // Both must outlive the report.
  ConsoleReport(const std::vector<Decoder>& decoders, const Baseline& baseline);

  void result(const Result& result) override;
  void obstacle(const Obstacle& obstacle) override;
  void progress(size_t finished, size_t vectors) override;

  void changes(const std::vector<Change>& changes);
  // A line for each decoder.
  void summary(const Findings& findings);
  void print(std::string_view line);

 private:
  void print_row(const char* label, const std::string& decoder, const std::string& vector,
                 const std::string& detail);

  const std::vector<Decoder>& decoders_;
  const Baseline& baseline_;
  OutputFile output_{"-"};
  ProgressLine progress_;
};

}  // namespace bitexact
