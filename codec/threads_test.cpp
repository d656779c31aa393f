// These have a program of their own, which the preset `threads` builds under ThreadSanitizer.
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <thread>

#include "codec/picture/hash.h"
#include "codec/stream.h"
#include "testing/catch.h"
#include "testing/folders.h"

namespace bitexact {
namespace {

// Every `step`th stream of a folder of the shipped vectors.
std::vector<std::string> shipped_streams(const char* folder, size_t step) {
  namespace fs = std::filesystem;
  std::vector<fs::path> paths;
  for (const auto& entry : fs::recursive_directory_iterator(testing::in_source("vectors") / folder))
    if (entry.path().extension() == ".264" || entry.path().extension() == ".265")
      paths.push_back(entry.path());
  std::ranges::sort(paths);
  std::vector<std::string> streams;
  for (size_t i = 0; i < paths.size(); i += step)
    streams.push_back((std::ostringstream() << std::ifstream(paths[i], std::ios::binary).rdbuf()).str());
  return streams;
}

// All that a caller sees, in its order.
struct Transcript {
  Transcript(const std::string& stream, int threads, bool strict = false, const PictureSink& also = {}) {
    const auto note = [this, caller = std::this_thread::get_id()](const std::string& line) {
      lines.push_back(std::this_thread::get_id() == caller ? line : "a call on another thread");
    };
    StreamOptions options;
    options.strict = strict;
    options.threads = threads;
    options.limits.luma_samples = 1 << 20;  // larger pictures would take long
    options.warn = [&](const std::string& text) { note("warning: " + text); };
    std::istringstream input(stream);
    try {
      decode(input, options, [&](const OutputPicture& output) {
        Md5 md5;
        write_picture(output, [&](auto row) { md5.update(row); });
        note(fmt::format("picture {}, POC {}: {}", output.decoding_order, output.poc, to_hex(md5.finish())));
        if (also) also(output);
      });
    } catch (const Error& error) {
      note(fmt::format("error {}: {}", static_cast<int>(error.kind()), error.what()));
    }
  }

  int count(std::string_view words) const {
    return static_cast<int>(std::ranges::count_if(
        lines, [&](const std::string& line) { return line.find(words) != std::string::npos; }));
  }

  std::vector<std::string> lines;
};

// Returns that of one thread.
Transcript same_with_any_threads(const std::string& stream, bool strict = false,
                                 const PictureSink& also = {}) {
  Transcript alone(stream, 1, strict, also);
  for (const int threads : {2, 5}) CHECK(Transcript(stream, threads, strict, also).lines == alone.lines);
  return alone;
}

TEST_CASE("threads give the pictures of one thread") {
  for (const char* folder : {"h264", "hevc", "variants"}) {
    int pictures = 0;
    for (const std::string& stream : shipped_streams(folder, 7))
      pictures += same_with_any_threads(stream).count("POC");
    CHECK(pictures > 50);
  }
}

TEST_CASE("threads give the warnings and the error of one thread on the damaged vectors") {
  int errors = 0;
  int warnings = 0;
  for (const std::string& stream : shipped_streams("damaged", 1)) {
    warnings += same_with_any_threads(stream).count("warning: ");
    errors += same_with_any_threads(stream, true).count("error ");
  }
  CHECK(errors > 100);
  CHECK(warnings > 0);
}

// The first fault may then be a picture's hash, which is checked after the parser has met the second.
TEST_CASE("threads give the first of two faults, and the pictures before it") {
  for (const char* folder : {"h264", "hevc"}) {
    int wrong_hashes = 0;
    int other_errors = 0;
    for (std::string stream : shipped_streams(folder, 9)) {
      stream.resize(stream.size() * 7 / 8);
      const size_t sei =
          stream.find(folder == std::string("h264") ? "\xe5\x1c\x24\xe3" : "\x01\x84", stream.size() / 3);
      std::string bad_hash = stream;
      if (sei < stream.size() - 20) bad_hash[sei + (folder == std::string("h264") ? 19 : 4)] ^= 0x10;
      wrong_hashes += same_with_any_threads(bad_hash).count("picture hash says");
      stream[stream.size() / 2] ^= 0x21;
      other_errors += same_with_any_threads(stream).count("error ");
    }
    CHECK(wrong_hashes >= 3);
    CHECK(other_errors >= 10);
  }
}

TEST_CASE("a slow sink holds the other stages back, and one that throws ends them") {
  for (const char* folder : {"h264", "hevc"}) {
    const std::string end_of_bitstream =
        folder == std::string("h264") ? std::string("\0\0\1\x0b", 4) : std::string("\0\0\1\x4a\1", 5);
    std::string stream;
    for (const std::string& one : shipped_streams(folder, 1)) {
      if (stream.size() < 400'000 && Transcript(one, 1).count("error ") == 0)
        stream += one + end_of_bitstream;
    }
    int seen = 0;
    const Transcript stopped = same_with_any_threads(stream, false, [&](const OutputPicture&) {
      if (++seen % 100 == 1) std::this_thread::sleep_for(std::chrono::milliseconds(200));
      if (seen % 100 == 0) unsupported("enough");
    });
    CHECK(stopped.count("POC") == 100);
    CHECK_THAT(stopped.lines.back(), StartsWith("error 3: NAL") && EndsWith("enough"));
  }
}

TEST_CASE("pictures may be let go on another thread, and after the decoder has gone") {
  const std::string stream = shipped_streams("hevc", 1000).front();
  std::vector<std::thread> readers;
  std::vector<OutputPicture> kept;
  const Transcript all(stream, 2, false, [&](const OutputPicture& output) {
    if (output.decoding_order == 0) kept.push_back(output);
    readers.emplace_back([picture = output.picture] { plane_hash(*picture, 0, HashType::crc); });
  });
  for (std::thread& reader : readers) reader.join();
  Md5 md5;
  write_picture(kept.at(0), [&](auto row) { md5.update(row); });
  CHECK(all.count(to_hex(md5.finish())) >= 1);
}

TEST_CASE("no thread is a usage error") {
  CHECK_THAT(Transcript(shipped_streams("hevc", 1000).front(), 0).lines.at(0), StartsWith("error 2"));
}

}  // namespace
}  // namespace bitexact
