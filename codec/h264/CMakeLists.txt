bitexact_sources(bitexact_codec h264_decode
  decode/deblocking.cpp
  decode/decoder.cpp
  decode/direct.cpp
  decode/dpb.cpp
  decode/frame.cpp
  decode/inter_prediction.cpp
  decode/intra_prediction.cpp
  decode/macroblock_decoder.cpp
  decode/motion.cpp
  decode/picture_order.cpp
  decode/ref_pic_lists.cpp
  decode/references.cpp
  decode/residual.cpp
  decode/scaling.cpp)
bitexact_sources(bitexact_codec plain_kernels kernels/kernels.cpp)
bitexact_sources(bitexact_codec h264
  h264.cpp
  stream_builder.cpp
  syntax/cavlc_tables.cpp
  syntax/contexts.cpp
  syntax/macroblock.cpp
  syntax/parameter_sets.cpp
  syntax/picture_hash.cpp
  syntax/picture_rules.cpp
  syntax/pps.cpp
  syntax/profiles.cpp
  syntax/scaling_list.cpp
  syntax/slice_groups.cpp
  syntax/slice_header.cpp
  syntax/slice_state.cpp
  syntax/sps.cpp
  syntax/stream_writer.cpp
  syntax/vui.cpp)
# By itself, so that the compiler spends its budget for inlining on slice data.
bitexact_sources(bitexact_codec h264_parser syntax/parser.cpp)

add_subdirectory(encode)
add_subdirectory(variants)

bitexact_tests(
  decode/decoder_test.cpp
  h264_test.cpp)
