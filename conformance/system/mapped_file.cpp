#include "conformance/system/mapped_file.h"

#include <fcntl.h>
#include <sys/mman.h>

namespace bitexact {

MappedFile::MappedFile(const Path& path) : size_(file_size(path)) {
  if (size_ == 0) return;
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open()) system_failure(path.string(), "read");
  start_ = mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, file.get(), 0);
  if (start_ == MAP_FAILED) system_failure(path.string(), "read");
}

MappedFile::~MappedFile() {
  if (size_ > 0) munmap(start_, size_);
}

}  // namespace bitexact
