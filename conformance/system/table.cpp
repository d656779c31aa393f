#include "conformance/system/table.h"

#include <algorithm>

#include "conformance/system/text.h"

namespace bitexact {

std::string in_columns(const Table& rows, Align others) {
  std::vector<size_t> widths(rows.at(0).size());
  for (const auto& row : rows)
    for (size_t i = 0; i < row.size(); ++i)
      widths.at(i) = std::max(widths.at(i), characters_in(one_line(row[i])));
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (size_t i = 0; i < row.size(); ++i) {
      const std::string cell = one_line(row[i]);
      const std::string padding(widths[i] - characters_in(cell), ' ');
      line.append(i == 0 || others == Align::left ? cell + padding : padding + cell).append("  ");
    }
    text.append(line, 0, line.find_last_not_of(' ') + 1) += '\n';  // npos + 1 is 0
  }
  return text;
}

}  // namespace bitexact
