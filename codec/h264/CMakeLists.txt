target_sources(bitexact_codec PRIVATE
  decode/deblocking.cpp
  decode/decoder.cpp
  decode/direct.cpp
  decode/dpb.cpp
  decode/edge_filters.cpp
  decode/frame.cpp
  decode/inter_kernels.cpp
  decode/inter_prediction.cpp
  decode/intra_kernels.cpp
  decode/intra_prediction.cpp
  decode/macroblock_decoder.cpp
  decode/motion.cpp
  decode/picture_order.cpp
  decode/ref_pic_lists.cpp
  decode/references.cpp
  decode/residual.cpp
  decode/scaling.cpp
  decode/transform.cpp
  h264.cpp
  stream_builder.cpp
  syntax/cavlc_tables.cpp
  syntax/contexts.cpp
  syntax/macroblock.cpp
  syntax/parameter_sets.cpp
  syntax/parser.cpp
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

add_subdirectory(encode)
add_subdirectory(variants)

# The sample loops gain much from the vectoriser.
set_source_files_properties(decode/inter_kernels.cpp decode/intra_kernels.cpp decode/transform.cpp
  TARGET_DIRECTORY bitexact_codec PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

bitexact_tests(
  decode/decoder_test.cpp
  h264_test.cpp)
