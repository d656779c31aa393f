// A picture as the blocks that it was coded in, in terms that both standards share.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "codec/bits/nal.h"
#include "codec/picture/picture.h"

namespace bitexact {

// How a block is predicted and transformed.
struct BlockTools {
  // A tool whose words are its name, without the dashes.
  void add(const char* name);
  void add(const char* name, const std::string& phrase);
  void say(const std::string& phrase);
  // "L0[1] (12, -4)"
  void add_motion(int X, int refIdx, int mvx, int mvy, int64_t reference);

  std::string words;
  std::vector<const char*> names;
  std::vector<int64_t> references;  // the frames that it is predicted from, by decoding order
};

// How many samples deblocking could change, from each side of a block.
struct Rim {
  int left = 0;
  int right = 0;
  int top = 0;
  int bottom = 0;
};

// Samples of one plane that share their prediction and their transform block.
struct Block {
  int cIdx = 0;
  Rect area;         // in the plane of the uncropped frame
  int row_step = 1;  // 2 in a field, where the area has as many rows as its height, but every other one
  Rim rim;
  int sao_range = 0;      // how far the largest offsets could set two decoders apart; 0 without SAO
  bool sao_edge = false;  // its SAO looks at the neighbours of a sample
  int unit = 0;           // the address of its CTU or macroblock
  BlockTools tools;
  std::string place;    // where a trace shows it
  std::string filters;  // its SAO, if it has any
};

struct CodedPicture {
  struct Field {
    int parity = 0;
    int poc = 0;
  };

  int64_t number = 0;       // in decoding order
  int64_t frame_order = 0;  // the number of its frame's first picture
  std::optional<Field> field;
  bool deblocked = false;  // in any slice
  const Picture* samples = nullptr;
  std::optional<Picture> unfiltered;
  std::vector<Block> blocks;  // in decoding order
};

class Inspector {
 public:
  virtual ~Inspector() = default;
  virtual bool wants(int64_t frame_order) = 0;
  // As soon as the picture is decoded.
  virtual void inspect(const CodedPicture& picture) = 0;
};

// Both decode to the end of the source.
void inspect_h264(NalSource& source, const Limits& limits, Inspector& inspector);
void inspect_hevc(NalSource& source, const Limits& limits, Inspector& inspector);

Picture copy_of(const Picture& picture);
// Its width or height is not above 0 if there is none.
Rect overlap(const Rect& a, const Rect& b);

}  // namespace bitexact
