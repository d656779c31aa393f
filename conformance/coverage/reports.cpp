#include "conformance/coverage/reports.h"

#include <nlohmann/json.hpp>

#include "conformance/report/html_page.h"
#include "conformance/suite/json_file.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr JsonFormat kFormat{"bitexact-coverage", 1};
constexpr size_t kFewPoints = 2;
constexpr size_t kFewFamilies = 25;

using Names = std::vector<std::string>;
using Rows = std::vector<std::pair<std::string, PointCount>>;
using Lists = std::vector<std::pair<std::string, Names>>;

void add_to(Lists& lists, const std::string& title, const std::string& name) {
  const auto list = std::ranges::find(lists, title, &Lists::value_type::first);
  (list != lists.end() ? *list : lists.emplace_back(title, Names{})).second.push_back(name);
}

// All that any of the formats says of one standard.
struct Summary {
  explicit Summary(const Coverage& coverage)
      : title(fmt::format("{}{}: {}", codec_name(coverage.codec),
                          coverage.profile != nullptr ? ", profile " + coverage.profile->name : "",
                          counted(coverage.streams(), "stream"))),
        total(coverage.count()),
        contradictions(coverage.contradictions()) {
    for (const CoveragePoint& point : points_of(coverage.codec)) {
      if (kinds.empty() || kinds.back().first != point.kind)
        kinds.emplace_back(point.kind, coverage.count(point.kind));
      if (coverage.misses(point))
        add_to(missed, point.kind == "element" ? point.kind : point.family, point.name);
      if (!point.reach.why_not.empty()) add_to(unreachable, point.reach.why_not, point.name);
    }
    for (const ProfileTools& profile : profile_tools(coverage.codec)) {
      const Coverage part = coverage.within(profile);
      if (coverage.profile == nullptr && part.streams() > 0)
        profiles.emplace_back(profile.name, part.count());
    }
  }

  std::string headline() const {
    return fmt::format("{} of {} reachable points, {}", total.reached, total.reachable, total.percent());
  }

  std::string title;
  PointCount total;
  Names contradictions;
  Rows kinds;
  Rows profiles;
  Lists missed;       // by family
  Lists unreachable;  // by reason
};

constexpr const char* kContradictions = "Reached, though no legal stream of the claimed profile can";

std::string text_rows(const char* heading, const Rows& rows) {
  constexpr const char* kRow = "  {:<30} {:>8} {:>10} {:>8}\n";
  std::string text = fmt::format(kRow, heading, "reached", "reachable", "");
  for (const auto& [name, count] : rows)
    text += fmt::format(kRow, name, count.reached, count.reachable, count.percent());
  return rows.empty() ? "" : '\n' + text;
}

std::string text_of(const Summary& summary, bool whole) {
  std::string text = fmt::format("{}\n{}\n", summary.title, summary.headline()) +
                     text_rows("kind", summary.kinds) + text_rows("for a decoder of", summary.profiles);
  if (!summary.missed.empty()) text += "\nMissed\n";
  size_t shown = 0;
  for (size_t family = 0; family < summary.missed.size() && (whole || family < kFewFamilies); ++family) {
    const Names& names = summary.missed[family].second;
    for (size_t i = 0; i < names.size() && (whole || i < kFewPoints); ++i, ++shown)
      text += "  " + names[i] + '\n';
  }
  if (const size_t rest = summary.total.reachable - summary.total.reached - shown; rest > 0)
    text += fmt::format("  and {} more, which --all or a --report lists\n", rest);
  if (!whole) return text;
  if (!summary.contradictions.empty())
    text += fmt::format("\n{}\n  {}\n", kContradictions, joined(summary.contradictions, "\n  "));
  for (const auto& [reason, names] : summary.unreachable)
    text += fmt::format("\nUnreachable: {}\n  {}\n", reason, joined(names, "\n  "));
  return text;
}

Json json_of(const Coverage& coverage) {
  const Summary summary(coverage);
  const auto rows = [](const Rows& all) {
    Json list = Json::array();
    for (const auto& [name, count] : all)
      list.push_back({{"name", name}, {"reached", count.reached}, {"reachable", count.reachable}});
    return list;
  };
  Json json{{"codec", codec_name(coverage.codec)},
            {"profile", coverage.profile != nullptr ? Json(coverage.profile->name) : Json()},
            {"streams", coverage.streams()},
            {"reached", summary.total.reached},
            {"reachable", summary.total.reachable},
            {"kinds", rows(summary.kinds)},
            {"profiles", rows(summary.profiles)},
            {"missed", Json::array()},
            {"unreachable", Json::array()},
            {"contradictions", summary.contradictions}};
  for (const auto& [family, names] : summary.missed)
    for (const std::string& name : names) json["missed"].push_back(name);
  for (const auto& [reason, names] : summary.unreachable)
    json["unreachable"].push_back({{"reason", reason}, {"points", names}});
  return json;
}

const char* shade(const PointCount& count) {
  return count.reached == count.reachable            ? "good"
         : 10 * count.reached >= 9 * count.reachable ? "some"
                                                     : "bad";
}

std::string html_rows(const char* heading, const Rows& rows) {
  std::string body;
  for (const auto& [name, count] : rows)
    body += fmt::format("<tr>{}<td>{}</td><td>{}</td><td class=\"{}\">{}</td></tr>\n", html::tag("th", name),
                        count.reached, count.reachable, shade(count), count.percent());
  return rows.empty() ? "" : html::table({heading, "reached", "reachable", "share"}, body);
}

std::string html_lists(const char* heading, const Lists& lists) {
  std::string text;
  for (const auto& [title, names] : lists)
    text += html::folded(fmt::format("{} ({})", title, names.size()), names);
  return lists.empty() ? "" : fmt::format("<p><b>{}</b></p>\n{}", heading, text);
}

std::string html_of(const Summary& summary) {
  return fmt::format("{}\n<p class=\"headline {}\">{}</p>\n<div class=\"tables\">\n{}{}</div>\n",
                     html::tag("h2", summary.title), shade(summary.total), summary.headline(),
                     html_rows("kind", summary.kinds), html_rows("for a decoder of", summary.profiles)) +
         html_lists("Missed", summary.missed) + html::folded(kContradictions, summary.contradictions) +
         html_lists("Unreachable", summary.unreachable);
}

}  // namespace

std::string coverage_text(std::span<const Coverage> standards, bool whole) {
  Names parts;
  for (const Coverage& coverage : standards) parts.push_back(text_of(Summary(coverage), whole));
  return joined(parts, "\n");
}

std::string coverage_json(std::span<const Coverage> standards) {
  Json document = new_document(kFormat);
  document["standards"] = Json::array();
  for (const Coverage& coverage : standards) document["standards"].push_back(json_of(coverage));
  return document.dump(2) + '\n';
}

std::string coverage_html(std::span<const Coverage> standards) {
  std::string body;
  for (const Coverage& coverage : standards) body += html_of(Summary(coverage));
  return html::page("bitexact coverage", body);
}

}  // namespace bitexact
