#pragma once

#include <unistd.h>

#include <cstdio>
#include <string>

namespace bitexact {

// A line on standard error, if that is a terminal, which each update replaces and which goes away at the end.
class ProgressLine {
 public:
  ~ProgressLine() { clear(); }

  void show(const std::string& text) {
    if (on_terminal_) std::fputs(("\r\x1b[K" + text).c_str(), stderr);
    shown_ = !text.empty();
  }
  void clear() {
    if (shown_) show("");
  }

 private:
  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  bool shown_ = false;
};

}  // namespace bitexact
