#include "codec/bits/diagnostics.h"

namespace bitexact {
namespace {

std::string citing(const std::string& message, std::string_view clause) {
  return clause.empty() ? message : fmt::format("{} ({})", message, clause);
}

}  // namespace

void throw_error(ErrorKind kind, std::string_view clause, fmt::string_view format, fmt::format_args args) {
  throw Error(kind, citing(fmt::vformat(format, args), clause));
}

std::string Name::with_subscripts() const {
  std::string name = text;
  for (const int subscript : {i, j})
    if (subscript >= 0) name += fmt::format("[{}]", subscript);
  return name;
}

std::string Location::prefix(std::string_view message) const {
  std::string place;
  for (const auto& [name, number] :
       {std::pair<const char*, int64_t>{"NAL", nal}, {"picture", picture}, {unit_name, unit}})
    if (number >= 0) place += fmt::format("{}{} {}", place.empty() ? "" : ", ", name, number);
  return place.empty() ? std::string(message) : fmt::format("{}: {}", place, message);
}

void Diagnostics::breach(Name name, int64_t value, Range range) {
  if (range.breach == Breach::ignored) return;
  const std::string allowed = range.min == range.max  ? fmt::format("not {}", range.min)
                              : range.min < range.max ? fmt::format("outside {}..{}", range.min, range.max)
                                                      : "where no value is allowed";
  const std::string message = fmt::format("{} is {}, {}", name.with_subscripts(), value, allowed);
  if (range.breach == Breach::error) invalid(clause, "{}", message);
  report_lapse(name.text, clause, message);
}

void Diagnostics::report_lapse(std::string_view kind, std::string_view in_clause,
                               const std::string& message) {
  if (strict) invalid(in_clause, "{}", message);
  if (warn && reported_.emplace(kind).second) warn(where.prefix(citing(message, in_clause)));
}

}  // namespace bitexact
