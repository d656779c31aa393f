#include <algorithm>

#include "conformance/gain/report.h"
#include "conformance/report/html_page.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

// In pixels.
constexpr double kMargin = 16;
constexpr double kRowHeight = 20;
constexpr double kCharacterWidth = 7.3;  // of the monospaced font
constexpr double kValueWidth = 68;       // left free at both ends of the plot
constexpr double kPlotWidth = 420;

// Blue and orange stay apart for every kind of colour vision.
constexpr const char* kSavingColour = "#2b6cb0";
constexpr const char* kLossColour = "#dd6b20";

struct Bar {
  std::string label;
  double change = 0;
  bool stressed = false;
};

struct Panel {
  std::string title;
  std::vector<Bar> bars;
};

double width_of(const std::string& text) {
  return kCharacterWidth * static_cast<double>(characters_in(text));
}

std::vector<Panel> panels_of(const Gains& gains) {
  std::vector<Panel> panels;
  for (const Summary& summary : gains.summaries()) {
    Panel panel{fmt::format("By input: {}", measure_name(summary.measure)), {}};
    for (const InputGain& input : gains.inputs)
      if (const Figure figure = input.figure(); figure.measure == summary.measure)
        panel.bars.push_back({input.name, figure.change});
    if (summary.change.count > 1) panel.bars.push_back({"mean", summary.change.value(), true});
    panels.push_back(panel);
  }
  const GainPoint total = gains.total();
  Panel elements{"By syntax element: change as a share of all slice bits", {}};
  for (const ElementGain& element : main_element_gains(total))
    if (!shows_as_zero(element.change)) elements.bars.push_back({element.name, element.change});
  elements.bars.push_back({"total", total.change(), true});
  panels.push_back(elements);
  return panels;
}

// Horizontal bars, in panels one below another. Each panel has a scale of its own.
class Chart {
 public:
  Chart(const std::string& title, const std::vector<Panel>& panels) : title_(title) {
    for (const Panel& panel : panels)
      for (const Bar& bar : panel.bars) labels_end_ = std::max(labels_end_, kMargin + width_of(bar.label));
    heading(title, true);
    heading("A bar to the left is a saving, one to the right a loss.", false);
    for (const Panel& panel : panels) draw(panel);
  }

  std::string svg() const {
    const double width = std::max(labels_end_ + kPlotWidth + 2 * kValueWidth, kMargin + width_of(title_));
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" )"
        R"(font-family="monospace" font-size="12" fill="#1a202c">)"
        "\n<title>{2}</title>\n"
        R"(<rect width="100%" height="100%" fill="white"/>)"
        "\n{3}</svg>\n",
        width + kMargin, y_ + kMargin, markup_text(title_), body_);
  }

 private:
  void text(double x, const char* anchor, const std::string& words, bool bold) {
    body_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}"{}>{}</text>)"
                         "\n",
                         x, y_ + 14, anchor, bold ? R"( font-weight="bold")" : "", markup_text(words));
  }

  void box(double x, double y, double width, double height, const char* colour) {
    body_ += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"/>)"
                         "\n",
                         x, y, width, height, colour);
  }

  void heading(const std::string& words, bool bold) {
    text(kMargin, "start", words, bold);
    y_ += kRowHeight;
  }

  void draw(const Panel& panel) {
    y_ += kRowHeight / 2;
    heading(panel.title, true);
    const auto [lowest, highest] = std::ranges::minmax(panel.bars, {}, &Bar::change);
    const double left = std::min(lowest.change, 0.0);
    // The least span keeps rounding noise from filling the plot.
    const double scale = kPlotWidth / std::max(std::max(highest.change, 0.0) - left, 0.1);
    const double zero = labels_end_ + kValueWidth - left * scale;
    box(zero - 0.5, y_, 1, kRowHeight * static_cast<double>(panel.bars.size()), "#718096");
    for (const Bar& bar : panel.bars) {
      const bool saving = bar.change < 0;
      const double end = zero + bar.change * scale;
      text(labels_end_, "end", bar.label, bar.stressed);
      box(std::min(zero, end), y_ + 3, std::abs(end - zero), kRowHeight - 6,
          saving ? kSavingColour : kLossColour);
      text(saving ? end - 5 : end + 5, saving ? "end" : "start", percent(bar.change), bar.stressed);
      y_ += kRowHeight;
    }
  }

  std::string title_;
  std::string body_;
  double labels_end_ = 0;
  double y_ = kMargin;
};

}  // namespace

std::string gain_chart(const Gains& gains) { return Chart(gains.request.title(), panels_of(gains)).svg(); }

}  // namespace bitexact
