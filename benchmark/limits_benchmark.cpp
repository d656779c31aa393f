// What a stream costs the program, which reads it from a pipe with 1 GiB of address space: a huge picture
// must be refused at once, and a stream ten times as long must take ten times the time and the same memory.
//
//   limits_benchmark BITEXACT VECTORS
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>

#include "conformance/suite/suite.h"

namespace bitexact {
namespace {

using namespace std::string_literals;
using Call = std::vector<const char*>;

struct Cost {
  int exit_code = 0;
  double seconds = 0;  // of the processor
  double mebibytes = 0;
};

[[noreturn]] void become(Call call, int input) {
  const rlimit address_space{1 << 30, 1 << 30};
  setrlimit(RLIMIT_AS, &address_space);
  dup2(input, STDIN_FILENO);
  for (const int output : {STDOUT_FILENO, STDERR_FILENO}) dup2(open("/dev/null", O_WRONLY), output);
  call.push_back(nullptr);
  execv(call[0], const_cast<char**>(call.data()));
  _exit(127);
}

Cost cost_of(const Call& call, const std::string& stream, int repeats) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) system_failure("a pipe", "make");
  const pid_t child = fork();
  if (child < 0) system_failure(call[0], "run");
  if (child == 0) become(call, ends[0]);
  close(ends[0]);
  while (repeats-- > 0 && write(ends[1], stream.data(), stream.size()) == std::ssize(stream)) continue;
  close(ends[1]);
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  timeval time{};
  timeradd(&usage.ru_utime, &usage.ru_stime, &time);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1,
          static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6,
          static_cast<double>(usage.ru_maxrss) / 1024};
}

// Each ends its bitstream, so that any may follow it.
std::string some_vectors(const Path& folder, Codec codec) {
  const std::vector<SuiteEntry> entries = read_suite(folder / kSuiteFile);
  std::string stream;
  for (const SuiteEntry& entry : std::span(entries).first(8))
    stream += read_file(folder / entry.file) + (codec == Codec::h264 ? "\0\0\1\x0b"s : "\0\0\1\x4a\1"s);
  return stream;
}

bool measure(const char* program, const Path& vectors, Codec codec) {
  const std::string huge =
      read_file(vectors / "damaged" / (codec_name(codec) + "_picture_too_large"s + codec_extension(codec)));
  const std::string stream = some_vectors(vectors / codec_name(codec), codec);
  bool met = true;
  for (const Call& call : {Call{program, "decode", "-", "-o", "-"},
                           {program, "trace", "-"},
                           {program, "recode", "-", "-o", "-"}}) {
    const Cost refusal = cost_of(call, huge, 1);
    const Cost once = cost_of(call, stream, 5);
    const Cost tenfold = cost_of(call, stream, 50);
    const double time = tenfold.seconds / once.seconds;
    const double memory = tenfold.mebibytes / once.mebibytes;
    const bool good = refusal.exit_code == 3 && refusal.seconds < 1 && once.exit_code == 0 &&
                      tenfold.exit_code == 0 && time < 12 && memory < 1.1;
    fmt::print(
        "{} {:6}: a huge picture exits {} in {:.3f} s; 10 times the length takes {:.1f} times the time, and "
        "{:.2f} times the memory ({:.1f} MiB){}\n",
        codec_name(codec), call[1], refusal.exit_code, refusal.seconds, time, memory, tenfold.mebibytes,
        good ? "" : ": MISSED");
    met = met && good;
  }
  return met;
}

}  // namespace
}  // namespace bitexact

int main(int argc, char** argv) {
  using namespace bitexact;
  try {
    if (argc != 3) usage_error("usage: limits_benchmark BITEXACT VECTORS");
    std::signal(SIGPIPE, SIG_IGN);
    const bool h264 = measure(argv[1], argv[2], Codec::h264);
    return measure(argv[1], argv[2], Codec::hevc) && h264 ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
