// What must be undone when the program is told to end: temporary files, and children that still run.
#pragma once

#include <functional>
#include <list>

namespace bitexact {

// For the start of main, before any other thread exists. From then on SIGINT, SIGTERM, SIGHUP and SIGQUIT run
// every living Cleanup, newest first, before they end the program, and a failed write is an error, not a
// signal.
void watch_for_interrupts();

// Runs `undo` once: when this object dies or at an interrupt. No interrupt falls between `make` and that
// promise, and if `make` throws there is nothing to undo.
class Cleanup {
 public:
  using Action = std::function<void()>;

  Cleanup(const Action& make, Action undo);
  Cleanup(const Cleanup&) = delete;
  Cleanup& operator=(const Cleanup&) = delete;
  ~Cleanup();

 private:
  std::list<Action>::iterator undo_;
};

}  // namespace bitexact
