#include "conformance/reduce/respell.h"

#include <map>
#include <tuple>

#include "codec/coder/drawer.h"
#include "conformance/system/lists.h"

namespace bitexact {
namespace {

// Takes the values of one record, and then gives them to another.
class Copier final : public Chooser {
 public:
  Copier(const Editing& editing, std::span<const HeaderTool> tools) : editing_(editing), tools_(tools) {}

  void start_giving() { giving_ = true; }

  int64_t choose(const Name& name, const Range& range, int64_t planned) override {
    Values& held = values_[{name.text, name.i, name.j}];
    if (!giving_) return held.all.emplace_back(fitted(planned, range));
    const int64_t value = fitted(held.given < held.all.size() ? held.all[held.given++] : planned, range);
    for (const HeaderTool& tool : tools_) {
      const int64_t off = fitted(tool.off, range);
      if (value != off && contains<std::string_view>(tool.elements, name.text) &&
          editing_.edit.drops(tool.name))
        return off;
    }
    return value;
  }

 private:
  struct Values {
    std::vector<int64_t> all;
    size_t given = 0;
  };

  int64_t fitted(int64_t value, const Range& range) const {
    const bool binds =
        range.breach == Breach::error || (range.breach == Breach::lapse && editing_.diagnostics.strict);
    return binds ? std::max(range.min, std::min(range.max, value)) : value;
  }

  const Editing& editing_;
  std::span<const HeaderTool> tools_;
  std::map<std::tuple<std::string_view, int, int>, Values> values_;
  bool giving_ = false;
};

}  // namespace

void respell(const Editing& editing, std::span<const HeaderTool> tools, const HeaderSyntax& from,
             const HeaderSyntax& to) {
  Copier copier(editing, tools);
  Headers<Drawer> c(copier, editing.diagnostics);
  from(c);
  copier.start_giving();
  to(c);
}

}  // namespace bitexact
