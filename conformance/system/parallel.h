// Work on several threads whose results come in a fixed order.
#pragma once

#include <cstddef>
#include <functional>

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

}  // namespace bitexact
