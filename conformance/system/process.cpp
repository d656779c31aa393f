#include "conformance/system/process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <sstream>
#include <thread>

namespace bitexact {
namespace {

using namespace std::chrono_literals;

bool is_program(const Path& path) {
  std::error_code ignored;
  return is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

pid_t spawn(const ProcessCall& call, const Descriptor& output) {
  std::vector<char*> argv{const_cast<char*>(call.program.c_str())};
  for (const std::string& argument : call.arguments) argv.push_back(const_cast<char*>(argument.c_str()));
  argv.push_back(nullptr);

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, output.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, output.get(), STDERR_FILENO);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  if (!call.folder.empty()) posix_spawn_file_actions_addchdir_np(&files, call.folder.c_str());

  // The child must not inherit the signals that we block or ignore.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

  pid_t child = 0;
  const int error = posix_spawn(&child, argv[0], &files, &attributes, argv.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) system_failure(call.program.string(), "run", error);
  return child;
}

// Leaves the child unreaped, so that the number of its group cannot pass to a stranger before we kill it.
bool has_ended(pid_t child) {
  siginfo_t info{};
  return waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

int end_group(pid_t child) {
  kill(-child, SIGKILL);
  kill(child, SIGKILL);  // it may have left its group
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

// Waits a little for text, and keeps the end of it. Closes the pipe when no writer is left.
void collect(Descriptor& pipe, int wait_milliseconds, std::string& output) {
  constexpr size_t kKept = size_t{1} << 16;
  pollfd wanted{pipe.get(), POLLIN, 0};
  if (poll(&wanted, 1, wait_milliseconds) <= 0) return;
  std::array<char, kKept> buffer;
  const ssize_t count = read(pipe.get(), buffer.data(), buffer.size());
  if (count <= 0) {
    pipe.close();
    return;
  }
  output.append(buffer.data(), count);
  if (output.size() > 2 * kKept) output.erase(0, output.size() - kKept);
}

// False if the time runs out. The pipe's end says only that the child's end is likely near: the child may
// close it early, or leave it to a child of its own.
bool await(pid_t child, Descriptor& pipe, double timeout_seconds, std::string& output) {
  const auto start = std::chrono::steady_clock::now();
  std::chrono::microseconds pause = 50us;
  while (!has_ended(child)) {
    if (std::chrono::steady_clock::now() - start > std::chrono::duration<double>(timeout_seconds))
      return false;
    if (pipe.is_open()) {
      collect(pipe, 10, output);
    } else {
      std::this_thread::sleep_for(pause);
      if (pause < 10ms) pause += pause / 4;
    }
  }
  return true;
}

}  // namespace

std::string ProcessResult::last_line() const {
  const size_t last = output.find_last_not_of(" \t\r\n");
  if (last == std::string::npos) return {};
  const size_t first = output.find_last_of("\r\n", last) + 1;  // npos + 1 is 0
  return output.substr(first, std::min<size_t>(last + 1 - first, 200));
}

Path find_program(const std::string& name) {
  if (name.find('/') != std::string::npos) return is_program(name) ? absolute(Path(name)) : Path();
  const char* search_path = std::getenv("PATH");
  std::istringstream folders(search_path != nullptr ? search_path : "/usr/bin:/bin");
  for (std::string folder; std::getline(folders, folder, ':');)
    if (is_program(Path(folder) / name)) return absolute(Path(folder) / name);
  return {};
}

ProcessResult run_process(const ProcessCall& call) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) system_failure(call.program.string(), "run");
  Descriptor reading(ends[0]);
  Descriptor writing(ends[1]);
  ProcessResult result;
  pid_t child = 0;
  int status = 0;
  bool in_time = false;
  {
    const Cleanup running([&] { child = spawn(call, writing); }, [&] { status = end_group(child); });
    writing.close();
    in_time = await(child, reading, call.timeout_seconds, result.output);
  }
  if (reading.is_open()) collect(reading, 0, result.output);
  using Ending = ProcessResult::Ending;
  result.ending = !in_time ? Ending::timeout : WIFSIGNALED(status) ? Ending::signal : Ending::exit;
  result.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
  return result;
}

}  // namespace bitexact
