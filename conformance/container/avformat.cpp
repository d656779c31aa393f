#include "conformance/container/avformat.h"

#include <dlfcn.h>

#include <array>
#include <cstdio>
#include <utility>

#include "codec/bits/error.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

// The structures that we were compiled with are those of this major version alone.
constexpr const char* kLibrary = "libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR);

thread_local std::string first_complaint;

[[gnu::format(printf, 3, 0)]] void note(void* /*source*/, int level, const char* format, va_list values) {
  if (level > AV_LOG_ERROR || !first_complaint.empty()) return;
  std::array<char, 256> text{};
  std::vsnprintf(text.data(), text.size(), format, values);
  first_complaint = trimmed(text.data());
}

void* load_library() {
  void* library = dlopen(kLibrary, RTLD_LAZY | RTLD_LOCAL);
  if (library == nullptr) unsupported("reading a container needs {}: {}", kLibrary, dlerror());
  return library;
}

}  // namespace

Avformat::Avformat() : library_(load_library()) { av_log_set_callback(note); }

Avformat::Symbol Avformat::find(const char* name) const {
  void* address = dlsym(library_, name);
  if (address == nullptr) unsupported("{} has no {}", kLibrary, name);
  return {address};
}

const Avformat& Avformat::get() {
  static const Avformat kInstance;
  return kInstance;
}

std::string Avformat::reason(int code, const std::string& complaint) const {
  std::array<char, 128> words{};
  av_strerror(code, words.data(), words.size());
  return complaint.empty() ? words.data() : complaint;
}

std::string Avformat::take_complaint() { return std::exchange(first_complaint, {}); }

}  // namespace bitexact
