#include "codec/threads/crew.h"

#include <chrono>
#include <system_error>

namespace bitexact {

Crew::Crew(int helpers) {
  helpers_.reserve(helpers);
  sleepers_.reserve(helpers + 1);
  const auto help = [this] {
    try {
      work([] { return false; }, {Stage::reconstruction, Stage::filters, Stage::hashes});
    } catch (const Stopped&) {
      return;
    }
  };
  try {
    while (std::ssize(helpers_) < helpers) helpers_.emplace_back(help);
  } catch (const std::system_error&) {
    return;  // the results are the same with any number
  }
}

void Crew::stop() {
  {
    const Lock lock(mutex_);
    stopping_ = true;
    wake();
  }
  for (std::thread& helper : helpers_)
    if (helper.joinable()) helper.join();
}

void Crew::post(Stage stage, std::function<void()> job) {
  const Lock lock(mutex_);
  queue(stage).waiting.push_back(std::move(job));
  wake();
}

size_t Crew::unfinished(Stage stage) {
  const Lock lock(mutex_);
  return queue(stage).waiting.size() + queue(stage).running;
}

// Waking a thread costs the waker too, so one that could do nothing sleeps on.
void Crew::wake() {
  for (Sleeper* sleeper : sleepers_)
    if (sleeper->may_go_on() && !sleeper->called.exchange(true)) sleeper->alarm.notify_one();
}

Crew::Queue* Crew::first_ready(Stages stages) {
  for (const Stage stage : stages)
    if (Queue& q = queue(stage); !q.waiting.empty() && (q.running == 0 || stage == Stage::hashes)) return &q;
  return nullptr;
}

// After a job has thrown, its stage stays busy.
void Crew::run_next(Queue& from, Lock& lock) {
  std::function<void()> job = std::move(from.waiting.front());
  from.waiting.pop_front();
  ++from.running;
  wake();
  lock.unlock();
  job();
  job = nullptr;
  lock.lock();
  --from.running;
}

void Crew::run_ready(Stages stages) {
  Lock lock(mutex_);
  while (Queue* ready = first_ready(stages)) run_next(*ready, lock);
  wake();
}

// Most waits are shorter than it takes a processor to wake up.
void Crew::doze(Sleeper& self, Lock& lock) {
  using Clock = std::chrono::steady_clock;
  self.called = false;
  sleepers_.push_back(&self);
  lock.unlock();

  for (const auto end = Clock::now() + std::chrono::microseconds(200); !self.called && Clock::now() < end;)
    std::this_thread::yield();
  lock.lock();
  self.alarm.wait(lock, [&] { return self.called.load(); });
  std::erase(sleepers_, &self);
}

// Others hear that a job has ended only after its thread has chosen the next, so that a stage stays with one
// processor's cache.
void Crew::work(const std::function<bool()>& done, Stages stages) {
  Sleeper self{[&] { return stopping_ || done() || first_ready(stages) != nullptr; }};
  Lock lock(mutex_);
  while (!stopping_ && !done()) {
    if (Queue* ready = first_ready(stages)) {
      run_next(*ready, lock);
      continue;
    }
    wake();
    doze(self, lock);
  }
  if (stopping_) throw Stopped();
  wake();
}

void Crew::work_until(Stage awaited, size_t most, Stages stages) {
  const Queue& q = queue(awaited);
  work([&] { return q.waiting.size() + q.running <= most; }, stages);
}

}  // namespace bitexact
