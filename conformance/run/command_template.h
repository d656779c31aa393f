// A command line with places for a stream's facts. It never goes through a shell.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace bitexact {

// Splits at blanks as a shell does: single quotes, double quotes and backslashes hold a word together, and
// nothing is expanded. An open quote is a usage error, and so is a bare pipe or redirection.
std::vector<std::string> split_words(std::string_view line);

// Replaces each "{name}" in `words` that `values` has. What is put in is not looked at again.
std::vector<std::string> filled_in(const std::vector<std::string>& words,
                                   const std::map<std::string, std::string>& values);

bool has_place(const std::vector<std::string>& words, const std::string& name);

// A usage error for a "{name}" in a decoder's command that stands for nothing. "${name}" is a shell's.
void check_places(const std::vector<std::string>& command);

// The line that a POSIX shell splits into these words.
std::string shell_line(const std::vector<std::string>& words);

}  // namespace bitexact
