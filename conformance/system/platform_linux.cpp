#include <fcntl.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "conformance/system/platform.h"

namespace bitexact::platform {

int processors() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

std::optional<Path> link_to_program() { return "/proc/self/exe"; }

bool lists_descriptors(const Path& folder) {
  std::error_code absent;
  const Path place = canonical(folder, absent);
  return place.string().starts_with("/proc/") && place.filename() == "fd";
}

bool make_pipe(std::array<int, 2>& ends) { return pipe2(ends.data(), O_CLOEXEC) == 0; }

ssize_t pipe_capacity(int end) { return fcntl(end, F_GETPIPE_SZ); }

// From Linux 5.3 on.
Descriptor watch_for_end(pid_t child) {
  return Descriptor(static_cast<int>(syscall(SYS_pidfd_open, child, 0)));
}

std::multimap<pid_t, pid_t> processes_by_parent() {
  std::multimap<pid_t, pid_t> by_parent;
  std::error_code ignored;
  for (std::filesystem::directory_iterator at("/proc", ignored), end; at != end; at.increment(ignored)) {
    std::string status;  // "pid (name) state parent ..."
    std::getline(std::ifstream(at->path() / "stat"), status, '\0');
    pid_t process = 0;
    pid_t parent = 0;
    char state = 0;
    if (std::istringstream(status) >> process &&
        std::istringstream(status.substr(status.rfind(')') + 1)) >> state >> parent)
      by_parent.emplace(parent, process);
  }
  return by_parent;
}

MemoryFile::MemoryFile() : file(memfd_create("bitexact", MFD_CLOEXEC)) {
  if (!file.is_open()) system_failure("a file in memory", "make it");
  path = canonical(Path("/proc/self")) / "fd" / std::to_string(file.get());
}

}  // namespace bitexact::platform
