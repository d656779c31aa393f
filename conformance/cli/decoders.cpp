#include <variant>

#include "conformance/cli/run_arguments.h"
#include "conformance/run/catalogue.h"
#include "conformance/system/table.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

Words row_of(const DecoderSearch& search) {
  const DecoderDescription& description = search.found ? search.found->description : search.description;
  Words codecs;
  for (const Codec codec : {Codec::h264, Codec::hevc})
    if (description.codecs.empty() || description.codecs.contains(codec))
      codecs.emplace_back(codec_name(codec));
  Words notes;
  if (!description.summary.empty()) notes.push_back(description.summary);
  if (description.untested) notes.emplace_back("untested");
  if (!search.found) notes.push_back(search.absence);
  std::string version = search.found ? search.found->version : "";
  if (search.found && search.found->is_own()) version = BITEXACT_VERSION;
  return {description.name, search.found ? "found" : "absent", version.empty() ? "-" : version,
          joined(codecs, ","), joined(notes, "; ")};
}

class Decoders final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.list("NAME", "", names_,
                   "Names or TOML files; one that is absent fails the call (default: all)");
    declare_wrapper(arguments, wrapper_);
  }

  // One faulty file hides no other decoder.
  int run() override {
    const Words names = names_.empty() ? decoder_names() : names_;
    Table rows{{"name", "state", "version", "codecs", "notes"}};
    bool failed = false;
    const auto look_for = [&](size_t i) -> std::variant<DecoderSearch, std::string> {
      try {
        return search_decoder(names[i], wrapper_);
      } catch (const Error& error) {
        return error.what();
      }
    };
    map_in_order(names.size(), default_jobs(), look_for, [&](size_t, const auto& answer) {
      const auto* search = std::get_if<DecoderSearch>(&answer);
      search != nullptr ? rows.push_back(row_of(*search)) : print_message(std::get<std::string>(answer));
      if (search != nullptr) warn_of_unknown_features(search->description);
      failed = failed || search == nullptr || (!names_.empty() && !search->found);
    });
    if (rows.size() > 1) write_file("-", in_columns(rows, Align::left));
    return failed ? static_cast<int>(ErrorKind::usage) : 0;
  }

 private:
  Words names_;
  Words wrapper_;
};

}  // namespace

std::unique_ptr<Command> decoders_command() { return std::make_unique<Decoders>(); }

}  // namespace bitexact::cli
