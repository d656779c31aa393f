#include "benchmark/measure.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <limits>

#include "conformance/system/platform.h"

namespace bitexact::benchmark {
namespace {

double seconds_of(const rusage& usage) {
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

double seconds_so_far() {
  double seconds = 0;
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(who, &usage);
    seconds += seconds_of(usage);
  }
  return seconds;
}

[[noreturn]] void become(const Call& call, int input) {
  const rlimit address_space{call.address_space, call.address_space};
  if (call.address_space > 0) setrlimit(RLIMIT_AS, &address_space);
  dup2(input, STDIN_FILENO);
  for (const int output : {STDOUT_FILENO, STDERR_FILENO}) dup2(open("/dev/null", O_WRONLY), output);
  std::vector<char*> words(call.words.size() + 1);
  for (size_t i = 0; i < call.words.size(); ++i) words[i] = const_cast<char*>(call.words[i].c_str());
  execvp(words[0], words.data());
  _exit(127);
}

}  // namespace

double processor_seconds(const std::function<void()>& work) {
  const double start = seconds_so_far();
  work();
  return seconds_so_far() - start;
}

Cost cost_of(const Call& call) {
  std::signal(SIGPIPE, SIG_IGN);
  std::array<int, 2> ends{};
  if (!platform::make_pipe(ends)) system_failure("a pipe", "make");
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child < 0) system_failure(call.words[0], "run");
  if (child == 0) become(call, ends[0]);
  close(ends[0]);
  for (int i = 0; i < call.repeats; ++i)
    if (write(ends[1], call.input.data(), call.input.size()) != std::ssize(call.input)) break;
  close(ends[1]);
  int status = 0;
  rusage usage{};
  while (wait4(child, &status, 0, &usage) < 0 && errno == EINTR) continue;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1,
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(), seconds_of(usage),
          static_cast<double>(usage.ru_maxrss) / 1024};
}

std::vector<double> least_of(int rounds, size_t count,
                             const std::function<double(size_t contender)>& measure) {
  std::vector<double> least(count, std::numeric_limits<double>::infinity());
  for (int round = 0; round < rounds; ++round)
    for (size_t i = 0; i < count; ++i) least[i] = std::min(least[i], measure(i));
  return least;
}

}  // namespace bitexact::benchmark
