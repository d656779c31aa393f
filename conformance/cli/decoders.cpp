#include "conformance/cli/run_arguments.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

using Row = std::vector<std::string>;

Row row_of(const DecoderSearch& search) {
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

void print_table(const std::vector<Row>& rows) {
  std::vector<size_t> widths(rows.front().size());
  for (const Row& row : rows)
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], characters_in(row[i]));
  OutputFile output("-");
  for (const Row& row : rows) {
    std::string line;
    for (size_t i = 0; i < row.size(); ++i)
      line += row[i] + std::string(widths[i] - characters_in(row[i]) + 2, ' ');
    output.write(one_line(trimmed(line)) + '\n');
  }
  output.commit();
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
    std::vector<std::optional<DecoderSearch>> searches(names.size());
    Words faults(names.size());
    std::vector<Row> rows{{"name", "state", "version", "codecs", "notes"}};
    bool failed = false;
    OrderedWork task;
    task.count = names.size();
    task.work = [&](size_t i) {
      try {
        searches[i] = search_decoder(names[i], wrapper_);
      } catch (const Error& error) {
        faults[i] = error.what();
      }
    };
    task.deliver = [&](size_t i) {
      searches[i] ? rows.push_back(row_of(*searches[i])) : print_message(faults[i]);
      failed = failed || !searches[i] || (!names_.empty() && !searches[i]->found);
    };
    run_in_order(task, default_jobs());
    if (rows.size() > 1) print_table(rows);
    return failed ? static_cast<int>(ErrorKind::usage) : 0;
  }

 private:
  Words names_;
  Words wrapper_;
};

}  // namespace

std::unique_ptr<Command> decoders_command() { return std::make_unique<Decoders>(); }

}  // namespace bitexact::cli
