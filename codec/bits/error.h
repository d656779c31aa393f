// The one exception that the library throws.
#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <string_view>

namespace bitexact {

// Each kind's value is the program's exit code for it.
enum class ErrorKind {
  invalid = 1,      // the input breaks a rule of its format
  usage = 2,        // a wrong call or set-up, or a file that cannot be read or written
  unsupported = 3,  // the input may be valid, but needs a feature that we lack or passes one of our limits
};

class Error : public std::runtime_error {
 public:
  Error(ErrorKind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  ErrorKind kind() const { return kind_; }

 private:
  ErrorKind kind_;
};

namespace detail {

// fmt 9 has only the conversion, which fmt 12 deprecates.
template <class Format>
fmt::string_view text_of(const Format& format) {
  if constexpr (requires { format.get(); })
    return format.get();
  else
    return format;
}

}  // namespace detail

// Out of line, so that a check costs its caller no more than a branch.
[[noreturn, gnu::cold]] void throw_error(ErrorKind kind, std::string_view clause, fmt::string_view format,
                                         fmt::format_args args);

// `clause` is the clause of the standard that is broken; it may be empty.
template <class... Args>
[[noreturn]] void invalid(std::string_view clause, fmt::format_string<Args...> format, Args... args) {
  throw_error(ErrorKind::invalid, clause, detail::text_of(format), fmt::make_format_args(args...));
}

template <class... Args>
[[noreturn]] void unsupported(fmt::format_string<Args...> format, Args... args) {
  throw_error(ErrorKind::unsupported, {}, detail::text_of(format), fmt::make_format_args(args...));
}

template <class... Args>
[[noreturn]] void usage_error(fmt::format_string<Args...> format, Args... args) {
  throw_error(ErrorKind::usage, {}, detail::text_of(format), fmt::make_format_args(args...));
}

}  // namespace bitexact
