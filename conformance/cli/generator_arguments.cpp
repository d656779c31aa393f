#include "conformance/cli/generator_arguments.h"

#include "conformance/generate/options.h"

namespace bitexact::cli {

void declare_generator_options(Arguments& arguments, GenerateRequest& request) {
  arguments.text("--profile", "P", Occurs::optional, request.profile,
                 "The profile (default: the seed picks one)");
  for (const GeneratorOption& option : generator_options())
    arguments.add(
        option.name, option.placeholder, option.repeats ? Occurs::repeated : Occurs::optional,
        [&request, set = option.set](const std::string& word) { set(request, word); }, option.help);
}

}  // namespace bitexact::cli
