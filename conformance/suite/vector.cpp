#include "conformance/suite/vector.h"

#include "conformance/container/stream_file.h"
#include "conformance/system/process.h"
#include "conformance/system/text.h"

namespace bitexact {

// Seen from an installed program, from one in its build folder, and from one that was copied out of that.
Path shipped_vectors() {
  std::error_code ignored;
  const Path program_folder = own_program().parent_path();
  const Path installed = (program_folder / BITEXACT_VECTORS_FROM_BINDIR).lexically_normal();
  for (const Path& folder :
       {installed, program_folder / BITEXACT_VECTORS_FROM_BUILD, Path(BITEXACT_VECTORS_DIR)})
    if (exists(folder / "hevc" / kSuiteFile, ignored)) return folder.lexically_normal();
  usage_error("the shipped vectors are not in {}: give their folder as a PATH", installed.string());
}

std::vector<Vector> shipped_if_present(const Path& folder) {
  try {
    return find_vectors({shipped_vectors() / folder});
  } catch (const Error&) {
    return {};
  }
}

Vector ready_to_read(Vector vector) {
  if (!vector.claims.fault.empty()) usage_error("{}", vector.claims.fault);
  if (!vector.entry)
    vector.copy = trimmed_capture(
        vector.stream(), [&](const std::string& words) { print_message(vector.name + ": " + words); });
  return vector;
}

Vector standard_twin(const Vector& vector, const Path& folder) {
  if (vector.variants().standard()) return vector;
  Vector twin{vector.name + " (standard twin)", folder / vector.path.filename(), vector.entry.value()};
  write_recoded(vector.path, twin.path, {});
  twin.entry->stream_md5 = md5_of_file(twin.path);
  twin.entry->variants = {};
  return twin;
}

}  // namespace bitexact
