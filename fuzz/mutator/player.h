// Plays a tape's values to a Drawer, and its forgeries to a Writer.
#pragma once

#include <memory_resource>
#include <span>
#include <unordered_map>

#include "conformance/generate/random.h"
#include "fuzz/mutator/tape.h"

namespace bitexact::fuzz {

// Values are matched by name, not by place. So when an edit adds or removes elements, the others keep theirs.
class Player final : public Chooser {
 public:
  // Past `most_elements` it throws: a count may have been edited to millions.
  Player(Random& random, int64_t most_elements) : random_(random), elements_left_(most_elements) {}

  // Forgets what was loaded or pinned before. The elements must last until the next call.
  void load(std::span<const Elements> lists);
  void load(const Elements& list) { load({&list, 1}); }
  // For an element that must agree with what has been written.
  void pin(std::string_view name, int64_t value) { queue_of(name).pinned = value; }

  int64_t choose(const Name& name, const Range& range, int64_t planned) override;

 private:
  struct Queue {
    explicit Queue(std::pmr::memory_resource* memory) : elements(memory) {}

    std::pmr::vector<const Element*> elements;
    size_t next = 0;
    std::optional<int64_t> pinned;
  };

  Queue& queue_of(std::string_view name) { return queues_.try_emplace(name, &memory_).first->second; }
  int64_t next_value(const Name& name, const Range& range);
  int64_t improvise(const Range& range);

  Random& random_;
  int64_t elements_left_;
  // In a harness every allocation goes through ASan, and costs more than drawing many elements.
  std::pmr::monotonic_buffer_resource memory_{1 << 15};
  std::pmr::unordered_map<std::string_view, Queue> queues_{256, &memory_};
};

class Forger final : public Chooser {
 public:
  void load(const std::optional<Forgery>& forgery) { forgery_ = forgery; }

  int64_t choose(const Name& name, const Range& /*range*/, int64_t planned) override {
    return forgery_ && forgery_->name == name.text && forgery_->occurrence-- == 0 ? forgery_->value : planned;
  }

 private:
  std::optional<Forgery> forgery_;
};

}  // namespace bitexact::fuzz
