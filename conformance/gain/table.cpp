#include <algorithm>

#include "conformance/gain/report.h"
#include "conformance/system/table.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

using Row = std::vector<std::string>;

// The first row is the head. A column with nothing below it is left out.
std::string aligned(Table rows) {
  for (auto column = std::ssize(rows.front()); column-- > 0;)
    if (std::all_of(rows.begin() + 1, rows.end(), [&](const Row& row) { return row[column].empty(); }))
      for (Row& row : rows) row.erase(row.begin() + column);
  return in_columns(rows, Align::right) + '\n';
}

std::string cell(const std::optional<double>& value, int digits) {
  return value ? fmt::format("{:.{}f}", *value, digits) : "";
}

class InputTable {
 public:
  explicit InputTable(const GainRequest& request) : request_(request) {
    Row head{"input",       "QP",   "anchor bytes", "bytes",       "change",
             "anchor PSNR", "PSNR", "BD-rate",      "decode time", "encode time"};
    for (const Statistic& statistic : kStatistics) {
      head.push_back(fmt::format("anchor {}", statistic.title));
      head.emplace_back(statistic.title);
    }
    rows_.push_back(head);
  }

  void add(const InputGain& input) {
    for (const GainPoint& point : input.points)
      add(input.name, point.qp ? std::to_string(*point.qp) : "", point);
    if (input.points.size() == 1) return;
    const Figure figure = input.figure();
    add(input.name, "all", input.total(),
        figure.measure == Measure::bd_rate ? percent(figure.change) : "none");
  }

  void add(const std::string& name, const std::string& qp, const GainPoint& point,
           const std::string& bd_rate = "") {
    Row row{name,
            qp,
            std::to_string(point.anchor.census.slice_bytes),
            std::to_string(point.variant.census.slice_bytes),
            percent(point.change()),
            cell(point.anchor.psnr, 3),
            cell(point.variant.psnr, 3),
            bd_rate,
            cell(point.decode_time_ratio(), 2),
            cell(point.encode_time_ratio(), 2)};
    for (const Statistic& statistic : kStatistics) {
      row.push_back(cell(point.anchor.census.statistic(statistic, request_.anchor), 3));
      row.push_back(cell(point.variant.census.statistic(statistic, request_.variant), 3));
    }
    rows_.push_back(row);
  }

  std::string text() const { return aligned(rows_); }

 private:
  const GainRequest& request_;
  Table rows_;
};

std::string element_table(const GainPoint& total) {
  std::vector<ElementGain> elements = main_element_gains(total);
  const double anchor_bits = 8.0 * static_cast<double>(total.anchor.census.slice_bytes);
  elements.push_back(
      {"total", anchor_bits, 8.0 * static_cast<double>(total.variant.census.slice_bytes), total.change()});
  Table rows{{"element", "anchor share", "anchor bits", "bits", "change of total"}};
  for (const ElementGain& element : elements)
    rows.push_back({element.name, cell(100 * element.anchor_bits / anchor_bits, 1) + "%",
                    cell(element.anchor_bits, 1), cell(element.variant_bits, 1), percent(element.change)});
  return aligned(rows);
}

}  // namespace

std::string gain_table(const Gains& gains) {
  InputTable inputs(gains.request);
  for (const InputGain& input : gains.inputs) inputs.add(input);
  if (gains.inputs.size() > 1) inputs.add("total", "", gains.total());
  std::string text = gains.request.title() + "\n\n" + inputs.text() + element_table(gains.total());

  std::map<std::string, int> skipped;  // by reason
  for (const Skipped& stream : gains.skipped) ++skipped[stream.reason];
  for (const auto& [reason, count] : skipped)
    text += fmt::format("{} skipped: {}\n", counted(count, "stream"), reason);
  if (!gains.obstacles.empty())
    text += fmt::format("{} not measured\n", counted(std::ssize(gains.obstacles), "input"));
  for (const Summary& summary : gains.summaries()) text += summary.sentence(gains.request) + "\n";
  return text;
}

}  // namespace bitexact
