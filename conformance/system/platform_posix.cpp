#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <thread>

#include "conformance/system/platform.h"

namespace bitexact::platform {

int processors() { return static_cast<int>(std::thread::hardware_concurrency()); }

std::optional<Path> link_to_program() { return {}; }

bool lists_descriptors(const Path& folder) {
  std::error_code absent;
  return equivalent(folder, "/dev/fd", absent);
}

// A program that another thread starts between the calls keeps the ends, which costs it two descriptors.
bool make_pipe(std::array<int, 2>& ends) {
  return pipe(ends.data()) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
         fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

ssize_t pipe_capacity(int /*end*/) { return ssize_t{1} << 24; }

Descriptor watch_for_end(pid_t /*child*/) { return Descriptor(); }

std::multimap<pid_t, pid_t> processes_by_parent() {
  std::multimap<pid_t, pid_t> by_parent;
  FILE* list = popen("command -p ps -A -o pid= -o ppid= 2>/dev/null", "r");
  if (list == nullptr) return by_parent;
  for (int process = 0, parent = 0; std::fscanf(list, "%d %d", &process, &parent) == 2;)
    by_parent.emplace(parent, process);
  pclose(list);
  return by_parent;
}

MemoryFile::MemoryFile() : folder(std::in_place), path(folder->path() / "file") {
  file = Descriptor(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
  if (!file.is_open()) system_failure(path.string(), "write");
}

}  // namespace bitexact::platform
