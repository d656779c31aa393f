// Plays a tape's values to a Drawer, and its forgeries to a Writer.
#pragma once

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
  void pin(std::string_view name, int64_t value) { queues_[name].pinned = value; }

  int64_t choose(const Name& name, const Range& range, int64_t planned) override;

 private:
  struct Queue {
    std::vector<const Element*> elements;
    size_t next = 0;
    std::optional<int64_t> pinned;
  };

  int64_t improvise(const Range& range);

  Random& random_;
  int64_t elements_left_;
  std::unordered_map<std::string_view, Queue> queues_;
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
