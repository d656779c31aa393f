// MD5s that others published for a stream: in checksum files beside it, or in one of Fluster's suites.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "conformance/suite/checksums.h"
#include "conformance/system/files.h"

namespace bitexact {

struct Claim {
  enum class Of {
    output,
    stream,
    either,          // the file says nothing, and no other stream can be meant
    stream_by_name,  // or the output, as `decode --md5` names it
    something_unsure,
  };

  Of of = Of::either;
  std::string md5;
  std::string place;  // "a.md5: line 2"
};

struct Claims {
  bool empty() const { return list.empty() && fault.empty(); }

  std::vector<Claim> list;
  std::string fault;  // of a file that should have held some
};

// The checksum files of one folder. Each is read once at most.
class ChecksumFolder {
 public:
  struct Listed {
    Checksum checksum;
    Path file;
  };
  using Lines = std::vector<Listed>;

  // `from_above` are the lines of other folders' lists that name streams of this one.
  explicit ChecksumFolder(const Path& folder, const Lines& from_above = {});

  Claims claims_for(const Path& stream) const;
  std::vector<Path> files() const;
  const Lines& lines_for_below() const { return below_; }
  // The names for which no stream can be checked, each with the reason.
  const std::map<std::string, std::string>& absent() const { return absent_; }

 private:
  bool is_for_below(Checksum& checksum) const;
  void add_line(const Listed& line);
  void read_list(const Path& file);
  void add_own_file(const Path& file, const Path& stream, Claim::Of unnamed, Claims& claims) const;
  bool shares_its_stem(const Path& stream) const;

  Path folder_;
  Lines below_;
  std::map<std::string, std::string> absent_;

  // All keys are in lower case.
  std::set<std::string> owners_;            // the streams' names and stems
  std::multimap<std::string, Path> files_;  // by name
  std::multiset<std::string> stream_stems_;
  std::multimap<std::string, Listed> listed_;      // the lines of files that are no one stream's, by owner
  std::map<std::string, std::string> unreadable_;  // the fault of each such file, by its text
};

struct Published {
  std::vector<std::string> md5s;  // that may be the output's
  std::string doubt;              // empty if there is one MD5, and it is surely the output's
};

// A claim that is the stream's own MD5 is set aside. It is a usage error if the stream is not the one that
// the claims are about.
Published published_output(const Claims& claims, const Path& stream);

}  // namespace bitexact
