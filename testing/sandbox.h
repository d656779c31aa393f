// Runs the real program, as a user would.
#pragma once

#include <string>
#include <vector>

#include "conformance/system/files.h"

namespace bitexact::testing {

struct Ran {
  int code = 0;
  std::string out;
  std::string err;
};

// An empty folder in which shell lines run, with `bitexact` and `fake_decoder` on the PATH.
class Sandbox {
 public:
  Sandbox();

  Ran run(const std::string& line) const;
  // Returns standard output; the test fails unless the exit code is 0.
  std::string succeed(const std::string& line) const;
  // Returns both outputs; the test fails unless the exit code is `code`.
  std::string ending_with(int code, const std::string& line) const;
  // The test fails unless the line exits with `code` and says why in one line, which holds `words`.
  void refuse(const std::string& line, int code, const std::string& words) const;

  Path operator/(const Path& name) const { return root_.path() / "work" / name; }
  // Writes a shell script that can be run.
  void script(const Path& name, const std::string& lines) const;
  // Sorted, hidden files included.
  std::vector<std::string> files() const;
  bool temporary_folder_is_empty() const { return is_empty(root_.path() / "tmp"); }

 private:
  TemporaryFolder root_;
};

// Whether `program` is on the PATH. If not, a skip is reported.
bool installed(const std::string& program);

}  // namespace bitexact::testing
