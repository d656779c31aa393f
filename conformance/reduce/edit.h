// One attempt to take something out of a stream.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace bitexact {

// The kinds of item that an edit can take out, in the order in which they are tried.
enum class Part {
  other_layers,         // their NAL units, which cannot be made to fit an edited base layer
  pictures,             // a pair of fields is one
  renumbered_pictures,  // and those that stay predict from the ones before, in output order
  nal_units,            // other than slices
  rows,                 // of macroblocks or CTBs
  columns,
  slices,     // their blocks go to a neighbour
  tools,      // each by its name, in the whole stream
  blocks,     // they become skipped, or DC prediction without residual
  tool_uses,  // in one header or one block
  coefficients,
  magnitudes,  // a level becomes 1 or -1
};

// A rewriter asks about each item as it meets it. That numbers the items of the edit's part, and those from
// `first` up to `last` go. So an empty range changes nothing, and counts them.
class Edit {
 public:
  // `tools` fixes the numbers of those names. Others follow as they are met.
  explicit Edit(Part part = Part::pictures, size_t first = 0, size_t last = 0,
                std::vector<std::string> tools = {})
      : part_(part), first_(first), last_(last), tools_(std::move(tools)) {}

  Part part() const { return part_; }
  bool renumbers() const { return part_ == Part::renumbered_pictures; }

  // Whether the next item of this part goes.
  bool takes(Part part) { return part == part_ && covers(items_++); }
  bool takes_picture() { return takes(renumbers() ? Part::renumbered_pictures : Part::pictures); }
  // To be asked only where the tool is in use.
  bool drops(std::string_view tool);
  // What becomes of a level that is not 0.
  int level(int value);
  // For each of a picture's slices, the one that gets its blocks.
  std::vector<int> slice_heirs(int count);

  // How many of `count` rows or columns stay, and where one of those came from.
  int remaining(Part part, int count);
  int origin(Part part, int index) const;

  // What our decoder accepts in the edited stream, though another may rightly differ or refuse. A reduction
  // must not bring one in.
  void note_doubt(const char* name) { doubts_.insert(name); }
  const std::set<std::string>& doubts() const { return doubts_; }

  size_t items() const { return part_ == Part::tools ? tools_.size() : items_; }
  const std::vector<std::string>& tools() const { return tools_; }

 private:
  bool covers(size_t item) const { return item >= first_ && item < last_; }

  Part part_;
  size_t first_;
  size_t last_;
  size_t items_ = 0;
  std::vector<std::string> tools_;
  std::set<std::string> doubts_;
};

}  // namespace bitexact
