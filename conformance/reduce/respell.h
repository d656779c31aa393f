// Edits a parameter set or a slice header through its own syntax function.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "codec/coder/header_coder.h"
#include "conformance/reduce/edit.h"

namespace bitexact {

// Header elements that switch one tool. No others are edited, since the decoder does not check every rule
// that binds them.
struct HeaderTool {
  const char* name;
  std::vector<std::string_view> elements;
  int off = 0;  // their value without the tool
};

// What each step of a rewriter needs.
struct Editing {
  Edit& edit;
  Diagnostics& diagnostics;
};

using HeaderSyntax = std::function<void(HeaderCoder&)>;

// Copies a header, element by element, from the record that `from` codes to the blank one that `to` codes.
void respell(const Editing& editing, std::span<const HeaderTool> tools, const HeaderSyntax& from,
             const HeaderSyntax& to);

// Copies `from` into `blank` through `syntax(c, record)`. On the way it turns off the tools that the edit
// drops, and moves each value into its range. So the copy is what a parser would make of it: whatever has
// become absent has its inferred value.
template <class Record, class Syntax>
Record respelled(const Editing& editing, std::span<const HeaderTool> tools, Record from, Record blank,
                 Syntax syntax) {
  respell(
      editing, tools, [&](HeaderCoder& c) { syntax(c, from); }, [&](HeaderCoder& c) { syntax(c, blank); });
  return blank;
}

// Edits equal parameter sets once. They then stay equal, and a decoder can tell so by their address.
template <class Source, class Set>
class EditedSets {
 public:
  template <class Make>
  std::shared_ptr<const Set> get(const Source& source, Make make) {
    for (const auto& [known, edited] : sets_)
      if (known == source) return edited;
    return sets_.emplace_back(source, std::make_shared<const Set>(make())).second;
  }

 private:
  std::vector<std::pair<Source, std::shared_ptr<const Set>>> sets_;
};

}  // namespace bitexact
