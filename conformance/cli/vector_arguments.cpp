#include "conformance/cli/vector_arguments.h"

namespace bitexact::cli {

void PathArguments::declare(Arguments& arguments, const char* help) {
  arguments.list("PATH", "", paths, help);
  arguments.text("--resources", "FOLDER", Occurs::optional, fluster_resources,
                 "Where Fluster keeps its suites' streams");
}

FoundVectors PathArguments::search(Clips clips) const {
  FoundVectors found =
      search_for_vectors(paths.empty() ? std::vector{shipped_vectors()} : paths, clips, fluster_resources);
  for (Vector& vector : found.vectors) vector.limits = limits;
  return found;
}

void declare_selection(Arguments& arguments, Selection& selection) {
  arguments.codec(Occurs::optional, selection.codec, "Only the vectors of this standard");
  arguments.text("--profile", "P", Occurs::optional, selection.profile,
                 "Only the vectors that a decoder of this profile must decode");
  arguments.list("--only", "GLOB", selection.globs, "Only the vectors whose names match");
  arguments.edition(selection.edition, "Only the vectors of this edition and the earlier ones");
  const auto taking = [&selection](bool taken) {
    return [&selection, taken](const std::string& name) {
      if (std::ranges::count(tag::kAll, name) == 0)
        usage_error("'{}' is none of {}", name, joined({tag::kAll.begin(), tag::kAll.end()}));
      std::erase(selection.left_out_tags, name);
      if (!taken) selection.left_out_tags.push_back(name);
    };
  };
  arguments.add("--with", "TAG", Occurs::repeated, taking(true),
                "Also the vectors tagged open-output, unconfirmed or withdrawn");
  arguments.add("--without", "TAG", Occurs::repeated, taking(false),
                "Not the vectors with this tag, such as small or ignored-data");
}

}  // namespace bitexact::cli
