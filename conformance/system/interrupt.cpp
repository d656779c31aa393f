#include "conformance/system/interrupt.h"

#include <csignal>
#include <mutex>
#include <thread>

namespace bitexact {
namespace {

struct Pending {
  std::mutex mutex;
  std::list<Cleanup::Action> actions;
};

// Never destroyed, since an interrupt can come while the program exits.
Pending& pending() {
  static auto* const instance = new Pending;
  return *instance;
}

void end_at_interrupt(sigset_t signals) {
  int number = 0;
  sigwait(&signals, &number);
  pending().mutex.lock();  // for good: no other thread may start anything, or report a child that we kill
  for (const Cleanup::Action& undo : pending().actions) undo();
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  std::raise(number);
}

}  // namespace

void watch_for_interrupts() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);  // if our parent ignored it, we would not learn how children end
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    struct sigaction inherited {};
    sigaction(number, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) sigaddset(&signals, number);  // nohup keeps its meaning
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread(end_at_interrupt, signals).detach();
}

Cleanup::Cleanup(const Action& make, Action undo) {
  std::list<Action> entry;
  undo_ = entry.insert(entry.end(), std::move(undo));
  const std::lock_guard lock(pending().mutex);
  make();
  pending().actions.splice(pending().actions.begin(), entry);
}

Cleanup::~Cleanup() {
  const std::lock_guard lock(pending().mutex);
  (*undo_)();
  pending().actions.erase(undo_);
}

}  // namespace bitexact
