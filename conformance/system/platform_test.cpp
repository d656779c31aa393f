// These run on both forms of platform.h.
#include "conformance/system/platform.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>

#include "conformance/system/process.h"
#include "testing/catch.h"

namespace bitexact {
namespace {

ProcessCall shell_call(const std::string& line) { return {"/bin/sh", {"-c", line}, {}}; }

TEST_CASE("there is a processor to use") {
  CHECK(platform::processors() >= 1);
  CHECK(platform::processors() <= sysconf(_SC_NPROCESSORS_CONF));
}

TEST_CASE("a program finds its file") {
  const Path link = platform::link_to_program().value_or("/bin/sh");
  note_own_name("/bin/sh");
  CHECK(own_program() == canonical(link));
}

TEST_CASE("a name for a descriptor is told from a file's") {
  CHECK(is_standard_output("/dev/fd/1"));
  CHECK(!is_standard_output("/dev/fd/2"));
  CHECK(!is_standard_output("/tmp/1"));
  CHECK(!is_standard_output("1"));
}

TEST_CASE("a pipe is closed in other programs, and holds no more than its capacity") {
  std::array<int, 2> ends{};
  REQUIRE(platform::make_pipe(ends));
  const std::array owners{Descriptor(ends[0]), Descriptor(ends[1])};
  for (const Descriptor& end : owners) CHECK(fcntl(end.get(), F_GETFD) == FD_CLOEXEC);
  fcntl(ends[1], F_SETFL, O_NONBLOCK);
  ssize_t held = 0;
  for (const std::string block(512, 'x'); write(ends[1], block.data(), block.size()) > 0;) held += 512;
  CHECK(held > 0);
  CHECK(held <= platform::pipe_capacity(ends[0]));
}

TEST_CASE("a file in memory has a path for as long as it lives") {
  Path path;
  {
    const platform::MemoryFile memory;
    path = memory.path;
    REQUIRE(memory.file.write(std::as_bytes(std::span("abc", 3))) == 0);
    CHECK(read_file(path) == "abc");
  }
  CHECK(!exists(path));
}

TEST_CASE("the list of processes has ours under its parent") {
  const auto processes = platform::processes_by_parent();
  const auto [first, end] = processes.equal_range(getppid());
  CHECK(std::any_of(first, end, [](const auto& entry) { return entry.second == getpid(); }));
}

TEST_CASE("a program's end is seen, and all that it wrote") {
  size_t bytes = 0;
  ProcessCall call = shell_call("dd if=/dev/zero bs=1000 count=3000 2>/dev/null; exit 7");
  call.on_data = [&](auto data) { bytes += data.size(); };
  const ProcessResult result = run_process(call);
  CHECK(result.ending == ProcessResult::Ending::exit);
  CHECK(result.code == 7);
  CHECK(bytes == 3'000'000);
}

TEST_CASE("a timeout ends a child that has left the process group") {
  // It would write a file as soon as it is told to.
  const TemporaryFolder folder;
  ProcessCall call =
      shell_call("timeout 60 sh -c 'touch ready; until [ -f go ]; do sleep 0.01; done; touch alive' & wait");
  call.folder = folder.path();
  call.has_overrun = [&] { return exists(folder.path() / "ready"); };
  CHECK(run_process(call).ending == ProcessResult::Ending::overrun);
  write_file(folder.path() / "go", "");
  usleep(300'000);
  CHECK(!exists(folder.path() / "alive"));
}

}  // namespace
}  // namespace bitexact
