#include "conformance/system/parallel.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "conformance/system/platform.h"

namespace bitexact {
namespace {

struct Finished {
  size_t index = 0;
  std::exception_ptr failure;
};

class Workers {
 public:
  Workers(const OrderedWork& task, size_t threads) {
    while (threads_.size() < threads)
      threads_.emplace_back([this, &task](const std::stop_token& stop) {
        for (size_t index = 0; !stop.stop_requested() && (index = next_++) < task.count;)
          work_on(task, index);
      });
  }
  ~Workers() {
    for (std::jthread& thread : threads_) thread.request_stop();
  }

  Finished wait() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return !finished_.empty(); });
    Finished first = finished_.front();
    finished_.pop_front();
    return first;
  }

 private:
  void work_on(const OrderedWork& task, size_t index) {
    Finished finished{index, nullptr};
    try {
      task.work(index);
    } catch (...) {
      finished.failure = std::current_exception();
      next_ = task.count;
    }
    const std::lock_guard lock(mutex_);
    finished_.push_back(finished);
    changed_.notify_one();
  }

  std::atomic<size_t> next_ = 0;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Finished> finished_;
  std::vector<std::jthread> threads_;  // last, so that they end before what they use
};

}  // namespace

int default_jobs() { return std::max(platform::processors(), 1); }

void run_in_order(const OrderedWork& task, int jobs) {
  Workers workers(task, std::min<size_t>(std::max(jobs, 1), task.count));
  std::vector<bool> done(task.count);
  std::vector<std::exception_ptr> failures(task.count);
  size_t turn = 0;
  for (size_t count = 1; count <= task.count; ++count) {
    const Finished finished = workers.wait();
    done[finished.index] = true;
    failures[finished.index] = finished.failure;
    for (; turn < task.count && done[turn]; ++turn) {
      if (failures[turn]) std::rethrow_exception(failures[turn]);
      task.deliver(turn);
    }
    if (task.progress) task.progress(count);
  }
}

}  // namespace bitexact
