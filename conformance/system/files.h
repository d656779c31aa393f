// Files whose every failure is a usage error that names the file and the cause.
#pragma once

#include <cerrno>
#include <filesystem>
#include <functional>
#include <istream>
#include <optional>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "conformance/system/interrupt.h"

namespace bitexact {

using Path = std::filesystem::path;

// Throws "`name`: cannot `verb`: " and the system's words for `number`.
[[noreturn]] void system_failure(std::string_view name, const char* verb, int number = errno);

// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() { close(); }

  int get() const { return number_; }
  bool is_open() const { return number_ >= 0; }
  // False if the system reports a failure.
  bool close();
  // All of them. Returns the number of the error, or 0.
  int write(std::span<const std::byte> bytes) const;

 private:
  int number_;
};

// The path "-" is standard input.
class InputFile : private std::streambuf {
 public:
  explicit InputFile(const Path& path);

  const std::string& name() const { return name_; }
  std::istream& stream() { return stream_; }
  // Fills `bytes`, or as much of it as the file has left, and returns that part.
  std::span<uint8_t> read(std::span<uint8_t> bytes);
  // Gives all that is left to `sink`, in parts.
  void read_all(const std::function<void(std::span<const uint8_t>)>& sink);
  // Before any reading: the first `count` bytes, or all that there are. They stay unread.
  std::string_view peek(size_t count);
  // Empty for what is not a regular file, in which one cannot seek either.
  std::optional<int64_t> size() const;
  bool seek(int64_t offset);
  // Whether writing to `output` would overwrite this file.
  bool is_at(const Path& output) const;

 private:
  size_t fill_from(size_t held);
  int_type underflow() override;

  std::string name_;
  Descriptor file_;
  std::vector<char> buffer_;
  std::istream stream_{this};
};

// A file that is whole or absent: it is written under a temporary name, and an earlier file stays until
// `commit`. Standard output (the path "-"), devices and pipes are written in place.
class OutputFile : private std::streambuf {
 public:
  explicit OutputFile(const Path& path);
  ~OutputFile() override;

  std::ostream& stream() { return stream_; }
  void write(std::string_view text) { sputn(text.data(), static_cast<std::streamsize>(text.size())); }
  void write(std::span<const uint8_t> bytes) {
    write({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  }
  void flush();
  void commit();

 private:
  void open_temporary();
  int drain();
  int_type overflow(int_type next) override;

  std::string name_;
  Path final_path_;
  Path temporary_path_;
  std::optional<Cleanup> temporary_;
  Descriptor file_;
  std::vector<char> buffer_;
  std::ostream stream_{this};
};

// A new folder under $TMPDIR, which goes with all that it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  const Path& path() const { return path_; }

 private:
  Path path_;
  Cleanup cleanup_;
};

// What an OutputFile leaves when its program is killed.
bool is_unfinished_output(const Path& path);
// By its name.
bool is_standard_output(const Path& path);
// Neither needs to exist yet.
bool is_same_file(const Path& a, const Path& b);

enum class IfLocked { wait, refuse };

// The lock is held until the result is closed. Where the file system has no locks, we go on without.
Descriptor lock_folder(const Path& path, IfLocked if_locked);

void make_folders(const Path& path);
// A pipe or a device, which could keep us waiting for ever, is a usage error.
void refuse_special_file(const Path& path);
// For one more file. It tries, so quotas and limits count too.
bool has_room_for(const Path& folder, uint64_t bytes);

// More than `most_bytes` is a usage error, whose message ends in `advice`.
std::string read_file(const Path& path, size_t most_bytes = size_t{1} << 30, const char* advice = "");
void write_file(const Path& path, std::string_view contents);

}  // namespace bitexact
