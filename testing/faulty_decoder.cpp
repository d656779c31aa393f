// A decoder that gets one tool wrong, or hands its pictures over wrongly:
//
//     faulty_decoder FAULT,... INPUT OUTPUT
#include <algorithm>
#include <array>
#include <fstream>
#include <sstream>
#include <utility>

#include "testing/stand_in.h"
#include "testing/wrong_tools.h"

namespace {

using namespace bitexact;
using testing::Faults;

using Rows = std::vector<std::vector<int>>;

Rows rows_of(const Faults& faults, const OutputPicture& output, int cIdx) {
  const PictureFormat& format = output.picture->format();
  const Rect area = format.in_plane(cIdx, faults.contains("uncropped") ? format.area() : output.crop);
  const int depth = format.bit_depth(cIdx);
  Rows rows(area.height);
  for (int y = 0; y < area.height; ++y) {
    for (int x = 0; x < area.width; ++x) {
      int sample = output.picture->sample(cIdx, area.x + x, area.y + y);
      if (faults.contains("high-bits")) sample <<= 16 - depth;
      if (faults.contains("to-10-bits")) sample = sample << 10 >> depth;
      if (faults.contains("to-8-bits"))
        sample = std::min((sample + (x + y) % (1 << (depth - 8))) >> (depth - 8), 255);
      rows[y].push_back(sample);
    }
  }
  return rows;
}

std::string frame_bytes(const Faults& faults, const OutputPicture& output) {
  const PictureFormat& format = output.picture->format();
  std::array<Rows, 3> planes;
  for (int cIdx = 0; cIdx < format.planes(); ++cIdx) planes[cIdx] = rows_of(faults, output, cIdx);
  if (format.planes() == 1 && faults.contains("padded"))
    planes[1] = planes[2] = Rows((planes[0].size() + 1) / 2, std::vector((planes[0][0].size() + 1) / 2, 128));
  if (faults.contains("swapped")) std::swap(planes[1], planes[2]);
  if (faults.contains("interleaved")) {
    for (size_t y = 0; y < planes[1].size(); ++y) {
      const std::vector<int> cb = std::exchange(planes[1][y], {});
      for (size_t x = 0; x < cb.size(); ++x)
        planes[1][y].insert(planes[1][y].end(), {cb[x], planes[2][y][x]});
    }
    planes[2].clear();
  }
  const bool two_bytes =
      !faults.contains("to-8-bits") && (format.wide() || faults.contains("high-bits") ||
                                        faults.contains("to-10-bits") || faults.contains("two-bytes"));
  std::string bytes;
  for (const Rows& rows : planes) {
    for (const std::vector<int>& row : rows) {
      for (const int sample : row) {
        bytes += static_cast<char>(sample);
        if (two_bytes) bytes += static_cast<char>(sample >> 8);
      }
      while (faults.contains("wide-rows") && bytes.size() % 256 != 0) bytes += '\0';
    }
  }
  return bytes;
}

int run(const std::vector<std::string>& words) {
  Faults faults;
  std::istringstream list(words.at(0));
  for (std::string fault; std::getline(list, fault, ',');) faults.insert(fault);
  std::vector<OutputPicture> pictures = testing::decode_wrongly(faults, words.at(1));
  if (faults.contains("decoding-order")) std::ranges::sort(pictures, {}, &OutputPicture::decoding_order);
  if (pictures.size() > 2) {
    if (faults.contains("second-and-third-exchanged")) std::swap(pictures[1], pictures[2]);
    if (faults.contains("first-for-second")) pictures[1] = pictures[0];
    if (faults.contains("second-twice")) pictures.insert(pictures.begin() + 1, OutputPicture(pictures[1]));
    if (faults.contains("no-second")) pictures.erase(pictures.begin() + 1);
    if (faults.contains("no-first")) pictures.erase(pictures.begin());
  }
  std::ofstream output(words.at(2), std::ios::binary);
  for (const OutputPicture& picture : pictures) output << frame_bytes(faults, picture);
  return 0;
}

}  // namespace

int main(int argc, char** argv) { return testing::stand_in_main(argc, argv, run); }
