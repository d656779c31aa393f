// All that we ask of Linux beyond POSIX. platform_linux.cpp and platform_posix.cpp each have the whole of it.
#pragma once

#include <sys/types.h>

#include <array>
#include <map>

#include "conformance/system/files.h"

namespace bitexact::platform {

// How many this program may use.
int processors();

// A link to the running program's file, if the system keeps one.
std::optional<Path> link_to_program();

// Whether the names in `folder` stand for open descriptors.
bool lists_descriptors(const Path& folder);

// Its ends are closed when a program is started. False, with errno set, if it cannot be made.
bool make_pipe(std::array<int, 2>& ends);

// No fewer bytes than the pipe holds.
ssize_t pipe_capacity(int end);

// Becomes readable when the child ends. It is closed if the system has no such thing.
Descriptor watch_for_end(pid_t child);

// Every process that can be seen.
std::multimap<pid_t, pid_t> processes_by_parent();

// An empty file that goes with this object. Where the system allows, it is on no disk.
struct MemoryFile {
  MemoryFile();

  std::optional<TemporaryFolder> folder;
  Descriptor file;
  Path path;  // valid in our children too
};

}  // namespace bitexact::platform
