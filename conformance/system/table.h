#pragma once

#include <string>
#include <vector>

namespace bitexact {

using Table = std::vector<std::vector<std::string>>;

enum class Align { left, right };

// A line for each row, all of which have as many cells. The first column stands to the left.
std::string in_columns(const Table& rows, Align others);

}  // namespace bitexact
