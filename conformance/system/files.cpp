#include "conformance/system/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <iterator>

#include "codec/bits/error.h"
#include "conformance/system/environment.h"
#include "conformance/system/platform.h"

namespace bitexact {
namespace {

namespace fs = std::filesystem;

constexpr size_t kBufferBytes = size_t{1} << 16;
constexpr const char* kUnfinishedStart = ".bitexact-";
constexpr const char* kUnfinishedEnd = ".part";

// Keeps clear of the standard descriptors, in case one of them is closed.
Descriptor duplicate(int number) { return Descriptor(fcntl(number, F_DUPFD_CLOEXEC, 3)); }

// The name that a finished file takes: links are followed, so that they stay links. Empty for what cannot be
// replaced: a device, a pipe, or a name for an open descriptor, such as /dev/stdout.
Path replaceable_path(Path path) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (status.type() != fs::file_type::regular && status.type() != fs::file_type::not_found) return {};
  for (; !platform::lists_descriptors(path.parent_path()); path = path.parent_path() / fs::read_symlink(path))
    if (!fs::is_symlink(path, ignored)) return path;
  return {};
}

void make_temporary_folder(Path& path) {
  const Path parent = fs::absolute(environment("TMPDIR", "/tmp"));
  std::string name = parent / "bitexact-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) system_failure(parent.string(), "make a temporary folder");
  path = name;
}

// At an interrupt, another thread may still add a file while we remove the others.
void remove_folder(const Path& path) {
  std::error_code error;
  for (int attempt = 0; attempt < 10 && (attempt == 0 || error); ++attempt) fs::remove_all(path, error);
}

}  // namespace

void system_failure(std::string_view name, const char* verb, int number) {
  usage_error("{}: cannot {}: {}", name, verb, std::generic_category().message(number));
}

bool Descriptor::close() { return !is_open() || ::close(std::exchange(number_, -1)) == 0; }

int Descriptor::write(std::span<const std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(number_, bytes.data(), bytes.size());
    if (count >= 0)
      bytes = bytes.subspan(count);
    else if (errno != EINTR)
      return errno;
  }
  return 0;
}

InputFile::InputFile(const Path& path)
    : name_(path == "-" ? "standard input" : path.string()), buffer_(kBufferBytes) {
  file_ = path == "-" ? duplicate(STDIN_FILENO) : Descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file_.is_open()) system_failure(name_, "read");
  stream_.exceptions(std::ios::badbit);  // lets our own errors through
}

std::span<uint8_t> InputFile::read(std::span<uint8_t> bytes) {
  return bytes.first(
      sgetn(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size())));
}

bool InputFile::is_at(const Path& output) const {
  struct stat ours {};
  struct stat theirs {};
  const int found = output == "-" ? fstat(STDOUT_FILENO, &theirs) : stat(output.c_str(), &theirs);
  return found == 0 && fstat(file_.get(), &ours) == 0 && S_ISREG(ours.st_mode) &&
         ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

void InputFile::read_all(const std::function<void(std::span<const uint8_t>)>& sink) {
  while (sgetc() != traits_type::eof()) {
    sink({reinterpret_cast<const uint8_t*>(gptr()), reinterpret_cast<const uint8_t*>(egptr())});
    setg(nullptr, nullptr, nullptr);
  }
}

std::string_view InputFile::peek(size_t count) {
  size_t held = egptr() - eback();
  for (size_t more = 1; held < count && more > 0; held += more) more = fill_from(held);
  return {eback(), std::min(held, count)};
}

std::optional<int64_t> InputFile::size() const {
  struct stat status {};
  if (fstat(file_.get(), &status) != 0 || !S_ISREG(status.st_mode)) return {};
  return status.st_size;
}

bool InputFile::seek(int64_t offset) {
  if (lseek(file_.get(), offset, SEEK_SET) < 0) return false;
  setg(nullptr, nullptr, nullptr);
  return true;
}

// Reads once, to behind the first `held` bytes of the buffer. Returns how many came.
size_t InputFile::fill_from(size_t held) {
  ssize_t count = 0;
  while ((count = ::read(file_.get(), buffer_.data() + held, buffer_.size() - held)) < 0)
    if (errno != EINTR) system_failure(name_, "read");
  setg(buffer_.data(), buffer_.data(), buffer_.data() + held + count);
  return count;
}

InputFile::int_type InputFile::underflow() {
  return fill_from(0) == 0 ? traits_type::eof() : traits_type::to_int_type(buffer_.front());
}

OutputFile::OutputFile(const Path& path)
    : name_(path == "-" ? "standard output" : path.string()),
      final_path_(path == "-" ? Path() : replaceable_path(path)),
      buffer_(kBufferBytes) {
  if (path == "-")
    file_ = duplicate(STDOUT_FILENO);
  else if (final_path_.empty())
    file_ = Descriptor(open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  else
    open_temporary();
  if (!file_.is_open()) system_failure(name_, "write");
  setp(buffer_.data(), buffer_.data() + buffer_.size());
  stream_.exceptions(std::ios::badbit);
}

// What was written in place before an error is part of the story of that error, so it goes out.
OutputFile::~OutputFile() {
  if (!temporary_) drain();
}

void OutputFile::open_temporary() {
  struct stat earlier {};
  const bool replaces = stat(final_path_.c_str(), &earlier) == 0;
  if (replaces && access(final_path_.c_str(), W_OK) != 0) system_failure(name_, "write");
  const auto create = [&] {
    static std::atomic<int> serial;
    while (!file_.is_open()) {
      temporary_path_ = final_path_.parent_path() /
                        fmt::format("{}{}-{}{}", kUnfinishedStart, getpid(), serial++, kUnfinishedEnd);
      file_ = Descriptor(open(temporary_path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
      if (!file_.is_open() && errno != EEXIST) system_failure(name_, "write");
    }
  };
  temporary_.emplace(create, [this] { unlink(temporary_path_.c_str()); });
  if (replaces) fchmod(file_.get(), earlier.st_mode & 0777);
}

// Empties the buffer, and returns the number of the error, or 0.
int OutputFile::drain() {
  const std::span<const char> held(pbase(), pptr());
  setp(pbase(), epptr());
  return file_.write(std::as_bytes(held));
}

void OutputFile::flush() {
  if (const int error = drain()) system_failure(name_, "write", error);
}

OutputFile::int_type OutputFile::overflow(int_type next) {
  flush();
  return next == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(next));
}

void OutputFile::commit() {
  flush();
  if (!file_.close() || (temporary_ && rename(temporary_path_.c_str(), final_path_.c_str()) != 0))
    system_failure(name_, "write");
}

TemporaryFolder::TemporaryFolder()
    : cleanup_([this] { make_temporary_folder(path_); }, [this] { remove_folder(path_); }) {}

bool is_unfinished_output(const Path& path) {
  return path.filename().string().starts_with(kUnfinishedStart) && path.extension() == kUnfinishedEnd;
}

bool is_standard_output(const Path& path) {
  return path == "-" || path == "/dev/stdout" ||
         (path.filename() == "1" && platform::lists_descriptors(path.parent_path()));
}

bool is_same_file(const Path& a, const Path& b) {
  std::error_code absent;
  if (const bool same = equivalent(a, b, absent); !absent) return same;
  const Path place = weakly_canonical(absolute(a), absent);
  return !absent && place == weakly_canonical(absolute(b), absent);
}

Descriptor lock_folder(const Path& path, IfLocked if_locked) {
  Descriptor folder(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!folder.is_open()) system_failure(path.string(), "open");
  if (flock(folder.get(), if_locked == IfLocked::wait ? LOCK_EX : LOCK_EX | LOCK_NB) != 0 &&
      errno == EWOULDBLOCK)
    usage_error("{}: another program is at work in this folder", path.string());
  return folder;
}

void make_folders(const Path& path) {
  std::error_code error;
  create_directories(path, error);
  if (error) system_failure(path.string(), "make the folder", error.value());
}

void refuse_special_file(const Path& path) {
  if (std::error_code absent; is_other(status(path, absent)))
    usage_error("{}: neither a file nor a folder", path.string());
}

bool has_room_for(const Path& folder, uint64_t bytes) {
  const Path path = folder / ".room";
  const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
  const int error = file.is_open() ? posix_fallocate(file.get(), 0, static_cast<off_t>(bytes)) : errno;
  unlink(path.c_str());
  return error != ENOSPC && error != EDQUOT && error != EFBIG;
}

std::string read_file(const Path& path, size_t most_bytes, const char* advice) {
  InputFile file(path);
  const auto check = [&](size_t bytes) {
    if (bytes > most_bytes)
      usage_error("{}: it is past the limit of {} bytes{}", file.name(), most_bytes, advice);
    return bytes;
  };
  std::string contents;
  try {
    contents.reserve(check(file.size().value_or(0)));
    file.read_all([&](std::span<const uint8_t> bytes) {
      check(contents.size() + bytes.size());
      contents.append(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    });
  } catch (const std::bad_alloc&) {
    system_failure(file.name(), "read", ENOMEM);
  }
  return contents;
}

void write_file(const Path& path, std::string_view contents) {
  OutputFile file(path);
  file.write(contents);
  file.commit();
}

}  // namespace bitexact
