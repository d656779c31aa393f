#include "conformance/system/process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <map>

#include "conformance/system/environment.h"
#include "conformance/system/platform.h"
#include "conformance/system/text.h"

// POSIX leaves it to the program to declare this.
extern char** environ;  // NOLINT(readability-redundant-declaration)

namespace bitexact {
namespace {

using Ending = ProcessResult::Ending;

bool is_program(const Path& path) {
  std::error_code ignored;
  return is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

// From the child to us. We hold a writing end too, so it never ends: the child may open a named pipe many
// times.
class Pipe {
 public:
  explicit Pipe(const Path& name = {}) {
    std::array<int, 2> ends{-1, -1};
    if (name.empty() ? !platform::make_pipe(ends) : mkfifo(name.c_str(), 0600) != 0)
      system_failure(name.empty() ? "a pipe" : name.string(), "make it");
    if (!name.empty())
      ends = {open(name.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC),
              open(name.c_str(), O_WRONLY | O_CLOEXEC)};
    reading_ = Descriptor(ends[0]);
    writing_ = Descriptor(ends[1]);
    if (!reading_.is_open() || !writing_.is_open()) system_failure(name.string(), "open");
    fcntl(reading_.get(), F_SETFL, O_NONBLOCK);
  }

  int reading_end() const { return reading_.get(); }
  int writing_end() const { return writing_.get(); }

  // Passes on what is waiting: at most what a pipe can hold, so that an endless writer cannot keep us here.
  template <class Sink>
  void drain(const Sink& sink) const {
    std::array<uint8_t, size_t{1} << 16> buffer;
    for (ssize_t left = platform::pipe_capacity(reading_end()), count = 0; left > 0; left -= count) {
      if ((count = read(reading_end(), buffer.data(), buffer.size())) <= 0) return;
      sink(std::span<const uint8_t>(buffer.data(), count));
    }
  }

 private:
  Descriptor reading_;
  Descriptor writing_;
};

// Keeps the end of a program's text, and splits all of it into lines.
class Text {
 public:
  explicit Text(const ProcessCall& call) : on_line_(call.on_line) {}

  void add(std::span<const uint8_t> bytes) {
    end_.append(bytes.begin(), bytes.end());
    if (end_.size() > 2 * kKept) end_.erase(0, end_.size() - kKept);
    if (!on_line_) return;
    for (const uint8_t byte : bytes) {
      const bool line_ends = byte == '\n' || byte == '\r';
      if (!line_ends) line_ += static_cast<char>(byte);
      if (line_ends || line_.size() == kKept) pass_line(line_ends ? 0 : kOverlap);
    }
  }

  std::string finish() {
    pass_line(0);
    return std::move(end_);
  }

 private:
  static constexpr size_t kKept = size_t{1} << 16;
  static constexpr size_t kOverlap = 256;

  void pass_line(size_t overlap) {
    if (!line_.empty()) on_line_(line_);
    line_.erase(0, line_.size() - overlap);
  }

  std::function<void(std::string_view)> on_line_;
  std::string line_;
  std::string end_;
};

pid_t spawn(const ProcessCall& call, const Pipe& output, const Pipe& errors) {
  std::vector<char*> argv{const_cast<char*>(call.program.c_str())};
  for (const std::string& argument : call.arguments) argv.push_back(const_cast<char*>(argument.c_str()));
  argv.push_back(nullptr);

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, output.writing_end(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, errors.writing_end(), STDERR_FILENO);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, call.input.c_str(), O_RDONLY, 0);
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

// The child too. Some wrappers, such as timeout and setsid, start a group of their own.
std::vector<pid_t> descendants_of(pid_t child) {
  std::multimap<pid_t, pid_t> by_parent = platform::processes_by_parent();
  std::vector<pid_t> family{child};
  for (size_t i = 0; i < family.size(); ++i)
    while (const auto node = by_parent.extract(family[i])) family.push_back(node.mapped());
  return family;
}

int end_group(pid_t child) {
  if (!has_ended(child))
    for (const pid_t process : descendants_of(child)) kill(process, SIGKILL);
  kill(-child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

// What a child writes, while it runs and just after.
class Listener {
 public:
  explicit Listener(const ProcessCall& call) : call_(call), text_(call) {
    if (call.on_data) data_pipe_.emplace(call.data_pipe);
  }

  pid_t start() const {
    return spawn(call_, data_pipe_ && call_.data_pipe.empty() ? *data_pipe_ : text_pipe_, text_pipe_);
  }

  // Ending::exit stands for any end that the child came to by itself.
  Ending await(pid_t child) {
    const auto start = std::chrono::steady_clock::now();
    const Descriptor end = platform::watch_for_end(child);  // without one, we look more often
    std::array<pollfd, 3> events{{{end.get(), POLLIN, 0},
                                  {text_pipe_.reading_end(), POLLIN, 0},
                                  {data_pipe_ ? data_pipe_->reading_end() : -1, POLLIN, 0}}};
    while (!has_ended(child)) {
      if (has_overrun()) return Ending::overrun;
      if (std::chrono::steady_clock::now() - start > std::chrono::duration<double>(call_.timeout_seconds))
        return Ending::timeout;
      if (poll(events.data(), events.size(), end.is_open() ? 20 : 1) > 0) drain();
    }
    return Ending::exit;
  }

  bool has_overrun() const { return call_.has_overrun && call_.has_overrun(); }

  std::string finish() {
    drain();
    return text_.finish();
  }

 private:
  void drain() {
    text_pipe_.drain([this](auto bytes) { text_.add(bytes); });
    if (data_pipe_) data_pipe_->drain(call_.on_data);
  }

  const ProcessCall& call_;
  Text text_;
  Pipe text_pipe_;
  std::optional<Pipe> data_pipe_;
};

const char* own_name = "";

}  // namespace

std::string ProcessResult::last_line() const {
  const size_t last = output.find_last_not_of(" \t\r\n");
  if (last == std::string::npos) return {};
  const size_t first = output.find_last_of("\r\n", last) + 1;  // npos + 1 is 0
  return output.substr(first, std::min<size_t>(last + 1 - first, 200));
}

std::vector<std::string> program_folders() { return split_at(environment("PATH", "/usr/bin:/bin"), ':'); }

Path find_program(const std::string& name) {
  if (name.find('/') != std::string::npos) return is_program(name) ? absolute(Path(name)) : Path();
  for (const std::string& folder : program_folders())
    if (is_program(Path(folder) / name)) return absolute(Path(folder) / name);
  return {};
}

void note_own_name(const char* name) { own_name = name; }

Path own_program() {
  std::error_code unknown;
  return canonical(platform::link_to_program().value_or(find_program(own_name)), unknown);
}

ProcessResult run_process(const ProcessCall& call) {
  Listener listener(call);
  ProcessResult result;
  pid_t child = 0;
  int status = 0;
  {
    const Cleanup running([&] { child = listener.start(); }, [&] { status = end_group(child); });
    result.ending = listener.await(child);
  }
  result.output = listener.finish();
  if (result.ending == Ending::exit && WIFSIGNALED(status)) result.ending = Ending::signal;
  if (listener.has_overrun()) result.ending = Ending::overrun;  // whether or not we saw it in time
  result.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
  return result;
}

}  // namespace bitexact
