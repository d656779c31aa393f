#include "conformance/report/html_page.h"

#include <fmt/format.h>

#include "conformance/system/text.h"

namespace bitexact {

std::string markup_text(std::string_view text) {
  std::string escaped;
  for (const char c : one_line(text)) {
    switch (c) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      default: escaped += c;
    }
  }
  return escaped;
}

std::string markup_lines(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += markup_text(line) + '\n';
  return text;
}

namespace html {
namespace {

// The page has no script, and its policy forbids any, and any request.
constexpr const char* kHead = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
:root { color-scheme: light dark; --line: #8885; --good: #2da44e38; --some: #e8a31748; --bad: #e5484d50; }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 88rem; margin: 1.5rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; } h2 { font-size: 1.2rem; margin-top: 2rem; } h3 { font-size: 1rem; margin: 0 0 .3rem; }
p, h3, pre, li { overflow-wrap: anywhere; }
.headline { font-size: 1.15rem; font-weight: 600; padding: .6rem .9rem; border-radius: 6px; }
.tables { display: flex; flex-wrap: wrap; gap: 1rem 3rem; align-items: start; overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .15rem .7rem; border-bottom: 1px solid var(--line); text-align: right; }
th:first-child { text-align: left; } tbody th { font-weight: normal; }
.good { background: var(--good); } .some { background: var(--some); } .bad { background: var(--bad); }
article { border-top: 1px solid var(--line); padding: .8rem 0; }
.label { padding: .05rem .45rem; border-radius: 4px; font-weight: normal; }
pre { white-space: pre-wrap; margin: .3rem 0; font-size: 13px; }
.images { display: flex; flex-wrap: wrap; gap: .8rem; }
figure { margin: .3rem 0 0; } figcaption { font-size: 13px; }
figure div { position: relative; width: fit-content; }
img { display: block; image-rendering: pixelated; outline: 1px solid var(--line); }
figure i { position: absolute; width: 14px; height: 14px; margin: -8px; border: 2px solid #0e0; border-radius: 50%; }
summary { cursor: pointer; }
</style>
)";

}  // namespace

std::string page(const std::string& title, const std::string& body) {
  return fmt::format("{}{}\n</head>\n<body>\n{}\n{}</body>\n</html>\n", kHead, tag("title", title),
                     tag("h1", title), body);
}

std::string tag(const char* name, const std::string& text) {
  return fmt::format("<{0}>{1}</{0}>", name, markup_text(text));
}

std::string folded(const std::string& title, const std::vector<std::string>& lines) {
  return lines.empty() ? ""
                       : fmt::format("<details>{}<pre>{}</pre></details>\n", tag("summary", title),
                                     markup_lines(lines));
}

std::string table(const std::vector<std::string>& headings, const std::string& body) {
  std::string head;
  for (const std::string& heading : headings) head += tag("th", heading);
  return fmt::format("<table>\n<thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody>\n</table>\n", head, body);
}

}  // namespace html
}  // namespace bitexact
