#include "conformance/run/ending.h"

#include <algorithm>
#include <csignal>
#include <cstring>

#include "conformance/run/log.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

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

struct Abort {
  const char* name;
  const char* start;  // of the line
  const char* words;  // anywhere in it
};

constexpr Abort kAborts[] = {{"a Rust panic", "", " panicked at "},
                             {"a Go panic", "goroutine ", "]:"},
                             {"a Zig panic", "thread ", " panic: "},
                             {"a panic", "panic: ", ""},
                             {"a Python exception", "Traceback (most recent call last)", ""},
                             {"a Java exception", "Exception in thread \"", ""},
                             {"a .NET exception", "Unhandled exception. ", "Exception"},
                             {"a .NET exception", "Unhandled Exception:", ""},
                             {"a Node.js exception", "Node.js v", ""},
                             {"a WebAssembly trap", "", "wasm trap: "},
                             {"an Ada exception", "raised ", "_ERROR"},
                             {"a C++ exception", "terminate called ", ""},
                             {"a C++ exception", "libc++abi: terminating", ""},
                             {"a failed assertion", "", ": Assertion `"},
                             {"a failed assertion", "Assertion ", " failed"},
                             {"a smashed stack", "*** stack smashing detected", ""},
                             {"an error under Valgrind", "==", "== Invalid "},
                             {"a signal under QEMU", "qemu: uncaught target signal", ""},
                             {"a signal in a script", "", "Segmentation fault"},
                             {"a signal in a script", "", "(core dumped)"}};

// The sanitizer and the first word for the kind of fault, which no address or number is.
std::string sanitizer_symptom(const std::string& report) {
  const std::string line = without_colours(report);
  for (const std::string_view mark : {"Sanitizer:", "runtime error:", "ubsan:"}) {
    const size_t at = line.find(mark);
    if (at == kNone) continue;
    const std::string_view rest = trimmed(std::string_view(line).substr(at + mark.size()));
    const std::string_view kind = rest.substr(0, rest.find_first_of(" :0123456789"));
    if (!kind.empty()) return fmt::format("a sanitizer's report of {}", kind);
  }
  return "a sanitizer's report";
}

}  // namespace

bool is_sanitizer_report(std::string_view line) {
  if (line.starts_with("ubsan: ")) return true;  // the minimal runtime
  if (line.find("Sanitizer") == kNone && line.find("runtime error:") == kNone) return false;
  const std::string plain = without_colours(line);
  const size_t words = plain.find(": runtime error:");
  return (words != kNone && ends_in_a_place(plain.substr(0, words))) || names_a_sanitizer(plain);
}

const char* abort_in(std::string_view line) {
  for (const Abort& abort : kAborts)
    if (line.starts_with(abort.start) && line.find(abort.words) != kNone) return abort.name;
  return nullptr;
}

Outcome timed_out(double seconds) {
  return {Verdict::timeout, fmt::format("still running after {} s", seconds), "time limit"};
}

Outcome judge_ending(const ProcessResult& process, const EndingSigns& signs, const Support& support,
                     double timeout_seconds) {
  if (const std::string& report = signs.sanitizer_report; !report.empty())
    return {Verdict::crash, "a sanitizer's report: " + report, sanitizer_symptom(report)};
  if (process.ending == ProcessResult::Ending::timeout) return timed_out(timeout_seconds);
  const auto quoting = [](const std::string& words, const std::string& line) {
    return line.empty() ? words : words + ": " + line;
  };
  const std::string last_line = signs.log.empty() ? "" : signs.log.back();
  if (const int number = fatal_signal(process)) {
    const std::string signal = fmt::format("signal {}", number);
    return {Verdict::crash, quoting(fmt::format("{} ({})", signal, strsignal(number)), last_line), signal};
  }
  const std::string code = fmt::format("exit code {}", process.code);
  const auto named = [&](Verdict verdict, const std::string& name, const std::string& line) {
    return Outcome{verdict, quoting(code + ", " + name, line), code + ", " + name};
  };
  if (!signs.declared_abort.empty() || contains(support.abort_exit_codes, process.code))
    return named(Verdict::crash, "an abort by its description", signs.declared_abort);
  if (process.code == 0) return {};
  if (!signs.abort.empty()) return named(Verdict::crash, abort_in(signs.abort), one_line(signs.abort));
  if (process.code == 124)
    return named(Verdict::timeout, "a wrapper's time limit", "");  // that of timeout(1)
  const std::vector<std::string> telling = telling_lines(signs.log);
  return {Verdict::error, quoting(code, telling.empty() ? last_line : telling.front()), code};
}

}  // namespace bitexact
