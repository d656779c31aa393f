#include "conformance/generate/hevc/blocks.h"

#include "codec/coder/drawer.h"
#include "codec/coder/writer.h"
#include "codec/hevc/syntax/slice_data.h"

namespace bitexact::hevc {

extern template void coding_tree_unit(Writer&, const SliceSegment&, SyntaxState&, CodingTreeUnit&);

void draw_coding_tree_unit(Chooser& chooser, Diagnostics& diagnostics, const SliceSegment& segment,
                           SyntaxState& state, CodingTreeUnit& ctu) {
  SyntaxState scratch = state;
  Drawer drawer(chooser, diagnostics);
  coding_tree_unit(drawer, segment, scratch, ctu);
  pass_coding_tree_unit(diagnostics, segment, state, ctu);
}

void pass_coding_tree_unit(Diagnostics& diagnostics, const SliceSegment& segment, SyntaxState& state,
                           CodingTreeUnit& ctu) {
  Writer trial(diagnostics);
  trial.start_cabac();
  coding_tree_unit(trial, segment, state, ctu);
}

}  // namespace bitexact::hevc
