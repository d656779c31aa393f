// A decoder with a fault to order: fake_decoder FAULT INPUT OUTPUT [NUMBER...]
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <vector>

#include "codec/stream.h"
#include "testing/stand_in.h"

namespace {

using namespace bitexact;

// Flips the lowest bit of sample (`x`, `y`) in a plane of an output frame.
struct Flip {
  size_t frame = 0;
  int cIdx = 0;
  int x = 0;
  int y = 0;
};

std::vector<std::string> decode_frames(const std::string& path, const std::vector<Flip>& flips) {
  std::ifstream input(path, std::ios::binary);
  std::vector<std::string> frames;
  decode(input, {}, [&](const OutputPicture& output) {
    const PictureFormat& format = output.picture->format();
    std::string frame;
    for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
      const size_t start = frame.size();
      write_plane(*output.picture, cIdx, output.crop, format.wide(),
                  [&](auto row) { frame.append(row.begin(), row.end()); });
      const int width = format.in_plane(cIdx, output.crop).width;
      for (const Flip& flip : flips)
        if (flip.frame == frames.size() && flip.cIdx == cIdx)
          frame.at(start + (flip.y * width + flip.x) * (format.wide() ? 2 : 1)) ^= 1;
    }
    frames.push_back(frame);
  });
  return frames;
}

// Both the decoder and a child of its own wait for ever, and refuse to be asked nicely.
[[noreturn]] void hang() {
  std::signal(SIGTERM, SIG_IGN);
  std::signal(SIGINT, SIG_IGN);
  if (const pid_t child = fork(); child != 0)
    std::ofstream("pids", std::ios::app) << getpid() << ' ' << child << '\n';
  while (true) pause();
}

// Leaps ahead, so that a file takes no room.
[[noreturn]] void flood(const std::string& path) {
  std::ofstream output(path, std::ios::binary);
  while (true) {
    output.seekp(1 << 24, std::ios::cur).clear();
    output << std::string(1 << 12, 'x') << std::flush;
    if (std::filesystem::is_regular_file(path)) usleep(1000);
  }
}

int run(const std::vector<std::string>& words) {
  const std::string& fault = words.at(0);
  if (fault == "hang") hang();
  if (fault == "flood") flood(words.at(2));
  if (fault == "nothing") return 0;
  std::vector<Flip> flips;
  for (size_t i = 3; i + 3 < words.size(); i += 4)
    flips.push_back(
        {std::stoul(words[i]), std::stoi(words[i + 1]), std::stoi(words[i + 2]), std::stoi(words[i + 3])});
  std::vector<std::string> frames = decode_frames(words.at(1), flips);
  if (fault == "drop") frames.pop_back();
  if (fault == "repeat") frames.push_back(frames.back());
  if (fault == "cut") frames.back().pop_back();
  std::ofstream output(words.at(2), std::ios::binary);
  for (const std::string& frame : frames) output << frame;
  output.close();
  // These two come after a right output, which must not save them.
  if (fault == "die") testing::crash();
  if (fault == "fail") std::fputs("first words\nlast \x1b[31mwords\n", stderr);
  return fault == "fail" ? 7 : 0;
}

}  // namespace

int main(int argc, char** argv) { return testing::stand_in_main(argc, argv, run); }
