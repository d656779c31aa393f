#include "conformance/run/ending.h"

#include <algorithm>
#include <csignal>
#include <cstring>

#include "conformance/system/lists.h"

namespace bitexact {
namespace {

constexpr size_t kNone = std::string_view::npos;

std::string without_colours(std::string_view line) {
  std::string plain;
  for (size_t start = 0; (start = line.find("\x1b[")) != kNone;) {
    plain += line.substr(0, start);
    line.remove_prefix(std::min(line.find('m', start), line.size() - 1) + 1);
  }
  return plain.append(line);
}

// UBSan puts a place first: "a.c:3:5", "<unknown>" or "(a.out+0x4f2)". A decoder's own words have none.
bool ends_in_a_place(std::string_view text) {
  const size_t last_other = text.find_last_not_of("0123456789");
  if (last_other == kNone) return false;
  if (last_other + 1 < text.size()) return text[last_other] == ':';
  return text.ends_with("<unknown>") || (text.ends_with(')') && text.find("+0x") != kNone);
}

bool names_a_sanitizer(const std::string& line) {
  for (const char* tool : {"Address", "HWAddress", "Leak", "Memory", "Thread", "UndefinedBehavior"})
    for (const char* form : {"ERROR: {}Sanitizer", "WARNING: {}Sanitizer:", "SUMMARY: {}Sanitizer:",
                             "{}Sanitizer:DEADLYSIGNAL", "{}Sanitizer: CHECK failed"})
      if (line.find(fmt::format(fmt::runtime(form), tool)) != kNone) return true;
  return false;
}

// The signal that the process died of, or that its exit code stands for; otherwise 0.
// A shell or an emulator reports a death as 128 plus the signal's number. Signals that do not end a process,
// or that nothing sends to a decoder, are left out: programs exit with 256 minus an error number too.
int fatal_signal(const ProcessResult& process) {
  if (process.ending == ProcessResult::Ending::signal) return process.code;
  const int number = process.code - 128;
  return (number >= SIGHUP && number <= SIGTERM) || contains({SIGXCPU, SIGXFSZ, SIGSYS}, number) ? number : 0;
}

}  // namespace

bool is_sanitizer_report(std::string_view line) {
  if (line.starts_with("ubsan: ")) return true;  // the minimal runtime
  if (line.find("Sanitizer") == kNone && line.find("runtime error:") == kNone) return false;
  const std::string plain = without_colours(line);
  const size_t words = plain.find(": runtime error:");
  return (words != kNone && ends_in_a_place(plain.substr(0, words))) || names_a_sanitizer(plain);
}

Outcome timed_out(double seconds) {
  return {Verdict::timeout, fmt::format("still running after {} s", seconds)};
}

Outcome judge_ending(const ProcessResult& process, const std::string& sanitizer_report,
                     double timeout_seconds) {
  if (!sanitizer_report.empty()) return {Verdict::crash, "a sanitizer's report: " + sanitizer_report};
  if (process.ending == ProcessResult::Ending::timeout) return timed_out(timeout_seconds);
  const std::string line = process.last_line();
  const std::string last_words = line.empty() ? "" : ": " + line;
  if (const int number = fatal_signal(process))
    return {Verdict::crash, fmt::format("signal {} ({}){}", number, strsignal(number), last_words)};
  if (process.code != 0) return {Verdict::error, fmt::format("exit code {}{}", process.code, last_words)};
  return {};
}

}  // namespace bitexact
