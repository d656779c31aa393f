// The scan orders of 6.5.3 to 6.5.5.
#pragma once

#include <array>
#include <cstdint>

#include "codec/bits/probe.h"

namespace bitexact::hevc {

enum ScanIdx : int { kDiagonalScan = 0, kHorizontalScan = 1, kVerticalScan = 2 };

struct ScanPosition {
  uint8_t x;
  uint8_t y;
};

struct Scan {
  std::array<ScanPosition, 64> position;        // by place in the scan
  std::array<std::array<uint8_t, 8>, 8> place;  // by y, then x
};

constexpr Scan make_scan(int blkSize, int scanIdx) {
  Scan scan{};
  int i = 0;
  const auto visit = [&](int x, int y) {
    if (x >= blkSize || y >= blkSize) return;
    scan.place[y][x] = static_cast<uint8_t>(i);
    scan.position[i++] = {static_cast<uint8_t>(x), static_cast<uint8_t>(y)};
  };
  for (int line = 0; line < 2 * blkSize; ++line) {
    for (int step = 0; step < blkSize; ++step) {
      if (scanIdx == kHorizontalScan) visit(step, line);
      if (scanIdx == kVerticalScan) visit(line, step);
      if (scanIdx == kDiagonalScan && step <= line) visit(step, line - step);
    }
  }
  return scan;
}

// By log2BlockSize and scanIdx.
inline constexpr auto kScanOrder = [] {
  std::array<std::array<Scan, 3>, 4> scans{};
  for (int log2BlockSize = 0; log2BlockSize < 4; ++log2BlockSize)
    for (int scanIdx = 0; scanIdx < 3; ++scanIdx)
      scans[log2BlockSize][scanIdx] = make_scan(1 << log2BlockSize, scanIdx);
  return scans;
}();

using ScanProbe =
    probe::Table<probe::kHevc, "ScanOrder", "coefficients|2x2 sub-blocks|4x4 sub-blocks|8x8 sub-blocks",
                 "diagonal|horizontal|vertical", "sPos 0..63", "x|y">;

}  // namespace bitexact::hevc
