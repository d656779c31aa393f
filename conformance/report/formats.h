// The formats of `--report`. Whatever a name or a decoder's message holds, it stays text in each.
#pragma once

#include "conformance/report/html_page.h"
#include "conformance/report/judgement.h"
#include "conformance/system/table.h"

namespace bitexact {

inline constexpr JsonFormat kReportFormat{"bitexact-report", 1};

std::string json_report(const Judgement& run);
std::string junit_report(const Judgement& run);
std::string markdown_report(const Judgement& run);
std::string html_report(const Judgement& run);

RunReport read_json_report(const Path& path);

// A row for each decoder, below a row of headings.
Table summary_table(const Judgement& run);

}  // namespace bitexact
