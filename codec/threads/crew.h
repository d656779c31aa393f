// A few threads, and the jobs that they share.
#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <initializer_list>
#include <mutex>
#include <thread>
#include <vector>

namespace bitexact {

// A stage runs its jobs one at a time and in order, but for the hashes.
enum class Stage { delivery, reconstruction, filters, hashes };

class Crew {
 public:
  using Stages = std::initializer_list<Stage>;  // the most urgent first
  // Thrown at a job that is waiting when the crew stops.
  struct Stopped {};

  // The helpers take all jobs but deliveries. There are fewer if the system refuses some.
  explicit Crew(int helpers);
  ~Crew() { stop(); }

  bool has_helpers() const { return !helpers_.empty(); }

  // What a job throws goes to whoever ran it, so a helper's job must throw nothing but Stopped.
  void post(Stage stage, std::function<void()> job);
  size_t unfinished(Stage stage);
  // Runs those jobs that can start now.
  void run_ready(Stages stages);
  // Runs jobs, or sleeps, until `awaited` has no more than `most` that are unfinished.
  void work_until(Stage awaited, size_t most, Stages stages);
  // Waits for the jobs that are running, and starts no other.
  void stop();

 private:
  struct Queue {
    std::deque<std::function<void()>> waiting;
    size_t running = 0;
  };
  struct Sleeper {
    std::function<bool()> may_go_on;
    std::atomic<bool> called{};
    std::condition_variable alarm{};
  };
  using Lock = std::unique_lock<std::mutex>;

  Queue& queue(Stage stage) { return queues_[static_cast<size_t>(stage)]; }
  Queue* first_ready(Stages stages);
  void run_next(Queue& from, Lock& lock);
  void work(const std::function<bool()>& done, Stages stages);
  void doze(Sleeper& self, Lock& lock);
  void wake();

  std::mutex mutex_;
  std::array<Queue, 4> queues_;
  std::vector<Sleeper*> sleepers_;
  bool stopping_ = false;
  std::vector<std::thread> helpers_;
};

}  // namespace bitexact
