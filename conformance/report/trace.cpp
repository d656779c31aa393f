#include "conformance/report/trace.h"

#include <fmt/format.h>

namespace bitexact {
namespace {

class Tracer : public Observer {
 public:
  Tracer(OutputFile& output, bool with_bins) : output_(output), with_bins_(with_bins) {}

  void bin(int ctxIdx, bool value) final {
    if (!with_bins_) return;
    const char* kind = ctxIdx == kBypass ? "bypass" : ctxIdx == kTerminate ? "terminate" : "context";
    print_bin(kind, ctxIdx, value ? 1 : 0);
  }

 protected:
  virtual void print_bin(const char* kind, int ctxIdx, int value) = 0;

  template <class... Args>
  void print(fmt::format_string<Args...> format, Args&&... args) {
    output_.write(fmt::format(format, std::forward<Args>(args)...));
  }

 private:
  OutputFile& output_;
  bool with_bins_;
};

class TextTracer final : public Tracer {
 public:
  using Tracer::Tracer;

  void heading(const char* structure, std::initializer_list<Field> fields) override {
    print("{}", structure);
    for (const Field& field : fields) print(" {}={}", field.name, field.value);
    print("\n");
  }

  void element(const Name& name, int64_t value, const Range& /*range*/, size_t end) override {
    print("{:8}  {} = {}\n", end, name.with_subscripts(), value);
  }

 private:
  void print_bin(const char* kind, int ctxIdx, int value) override {
    print("{:12}bin {} {}", "", value, kind);
    if (ctxIdx >= 0) print(" {}", ctxIdx);
    print("\n");
  }
};

// Every name is a literal of the syntax, so none needs escaping.
class JsonTracer final : public Tracer {
 public:
  JsonTracer(OutputFile& output, bool with_bins) : Tracer(output, with_bins) {
    print(R"({{"format":"bitexact-trace","version":1}})"
          "\n");
  }

  void heading(const char* structure, std::initializer_list<Field> fields) override {
    print(R"({{"structure":"{}","fields":{{)", structure);
    const char* separator = "";
    for (const Field& field : fields)
      print(R"({}"{}":{})", std::exchange(separator, ","), field.name, field.value);
    print("}}}}\n");
  }

  void element(const Name& name, int64_t value, const Range& /*range*/, size_t end) override {
    print(R"({{"element":"{}",)", name.text);
    if (name.j >= 0)
      print(R"("subscripts":[{},{}],)", name.i, name.j);
    else if (name.i >= 0)
      print(R"("subscripts":[{}],)", name.i);
    print(R"("value":{},"end":{}}})"
          "\n",
          value, end);
  }

 private:
  void print_bin(const char* kind, int ctxIdx, int value) override {
    print(R"({{"bin":{},"kind":"{}")", value, kind);
    if (ctxIdx >= 0) print(R"(,"ctxIdx":{})", ctxIdx);
    print("}}\n");
  }
};

}  // namespace

std::unique_ptr<Observer> text_tracer(OutputFile& output, bool with_bins) {
  return std::make_unique<TextTracer>(output, with_bins);
}

std::unique_ptr<Observer> json_tracer(OutputFile& output, bool with_bins) {
  return std::make_unique<JsonTracer>(output, with_bins);
}

}  // namespace bitexact
