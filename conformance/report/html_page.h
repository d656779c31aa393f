// The parts of a self-contained page. A title, a heading or a line is text; a body is markup.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bitexact {

// For the text and the double-quoted attributes of XML and HTML.
std::string markup_text(std::string_view text);
std::string markup_lines(const std::vector<std::string>& lines);

namespace html {

std::string page(const std::string& title, const std::string& body);
std::string tag(const char* name, const std::string& text);
// Nothing, if there are no lines.
std::string folded(const std::string& title, const std::vector<std::string>& lines);
std::string table(const std::vector<std::string>& headings, const std::string& body);

}  // namespace html
}  // namespace bitexact
