#include "conformance/campaign/groups.h"

#include <algorithm>
#include <tuple>

#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

using Tools = std::vector<std::string>;

// A reduced stream keeps some of these only so that its pictures are not flat, which would hide most faults.
Tools telling_tools(Tools tools) {
  static const Tools kCommon{"luma-residual", "chroma-residual", "qp",         "transform-split",
                             "intra-nxn",     "intra-modes",     "partitions", "inter",
                             "motion",        "merge-candidates"};
  std::erase_if(tools, [](const std::string& tool) { return contains(kCommon, tool); });
  return tools;
}

struct Member {
  auto order() const { return std::tuple(telling.size(), record->tools.size(), seed); }

  int64_t seed;
  const SeedRecord* record;
  Tools telling;
};

std::string symptom_in(const SeedRecord& record) { return record.failed() ? record.symptom : record.detail; }

// If some tools are enough for a failure, one that has those and more is likely to be the same.
bool explains(const Member& founder, const Member& member) {
  return founder.telling.empty() == member.telling.empty() &&
         std::ranges::includes(member.telling, founder.telling);
}

}  // namespace

std::string Group::cause() const {
  return tools.empty() ? symptom : fmt::format("{}, with {}", symptom, joined(tools));
}

Groups groups_of(const SeedRecords& records) {
  std::vector<Member> members;
  for (const auto& [seed, record] : records)
    if (record.verdict != Verdict::pass) members.push_back({seed, &record, telling_tools(record.tools)});
  std::ranges::sort(members, {}, &Member::order);

  // By verdict and symptom, each with the index of its group.
  std::map<std::pair<std::optional<Verdict>, std::string>, std::vector<std::pair<const Member*, size_t>>>
      founders;
  std::vector<Group> all;
  for (const Member& member : members) {
    const SeedRecord& record = *member.record;
    auto& alike = founders[{record.verdict, symptom_in(record)}];
    const auto founder =
        std::ranges::find_if(alike, [&](const auto& one) { return explains(*one.first, member); });
    const size_t index = founder != alike.end() ? founder->second : all.size();
    if (index == all.size()) {
      alike.emplace_back(&member, index);
      all.push_back({record.verdict, symptom_in(record), record.tools, {}});
    }
    std::erase_if(all[index].tools, [&](const std::string& tool) { return !contains(record.tools, tool); });
    all[index].seeds.push_back(member.seed);
  }

  std::ranges::sort(all, {},
                    [](const Group& group) { return std::pair(-std::ssize(group.seeds), group.seeds[0]); });
  Groups groups;
  for (Group& group : all) {
    std::vector<Group>& list = !group.verdict                          ? groups.not_checked
                               : group.verdict == Verdict::unsupported ? groups.unsupported
                                                                       : groups.faults;
    list.push_back(std::move(group));
  }
  return groups;
}

}  // namespace bitexact
