// Work on several threads whose results come in a fixed order.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace bitexact {

// The processors that this program may use.
int default_jobs();

struct OrderedWork {
  size_t count = 0;
  std::function<void(size_t index)> work;         // on any thread
  std::function<void(size_t index)> deliver;      // on the caller's, in order, once the index's work is done
  std::function<void(size_t finished)> progress;  // on the caller's; may be empty
};

// An exception stops further work, and is thrown here in its turn.
void run_in_order(const OrderedWork& task, int jobs);

// The same for `work(index)` that returns a value, which `deliver(index, value)` then owns.
template <class Work, class Deliver>
void map_in_order(size_t count, int jobs, Work work, Deliver deliver,
                  const std::function<void(size_t finished)>& progress = {}) {
  std::vector<std::optional<decltype(work(count))>> values(count);
  run_in_order({count, [&](size_t i) { values[i].emplace(work(i)); },
                [&](size_t i) { deliver(i, std::exchange(values[i], std::nullopt).value()); }, progress},
               jobs);
}

}  // namespace bitexact
