// The files that --report names.
#pragma once

#include <list>

#include "conformance/cli/command.h"
#include "conformance/system/files.h"

namespace bitexact::cli {

template <class Subject>
class ReportFiles {
 public:
  struct Format {
    const char* extension;
    std::function<std::string(const Subject&)> render;
  };

  ReportFiles(std::initializer_list<Format> formats) : formats_(formats) {}

  void declare(Arguments& arguments) {
    arguments.list("--report", "FILE", paths_,
                   fmt::format("Write a report, as {}; may be repeated", extensions()).c_str());
  }

  bool empty() const { return paths_.empty(); }

  // Before the work, since it is better to learn then that one cannot be written.
  void check(const std::vector<Path>& inputs) const {
    for (const Path& path : paths_) {
      format_of(path);
      for (const Path& input : inputs)
        if (is_same_file(path, input))
          usage_error("{}: the report would replace a file that this run reads", path.string());
      // A pipe's reader would take the trial for the report.
      if (std::error_code unknown; !is_fifo(status(path, unknown))) const OutputFile trial(path);
    }
  }

  // No earlier file is replaced until all are written.
  void write(const Subject& subject) const {
    std::list<OutputFile> files;
    for (const Path& path : paths_) {
      files.emplace_back(path).write(format_of(path).render(subject));
      files.back().flush();
    }
    for (OutputFile& file : files) file.commit();
  }

 private:
  const Format& format_of(const Path& path) const {
    std::string extension = lower_case(path.extension());
    if (extension == ".htm") extension = ".html";
    if (extension == ".markdown") extension = ".md";
    for (const Format& format : formats_)
      if (extension == format.extension) return format;
    usage_error("{}: a report's name must end in {}", path.string(), extensions());
  }

  // ".txt, .json or .svg"
  std::string extensions() const {
    std::string words;
    for (const Format& format : formats_)
      words.append(words.empty() ? "" : &format == &formats_.back() ? " or " : ", ").append(format.extension);
    return words;
  }

  std::vector<Format> formats_;
  std::vector<Path> paths_;
};

}  // namespace bitexact::cli
