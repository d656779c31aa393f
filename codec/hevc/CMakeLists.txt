bitexact_sources(bitexact_codec hevc_decode
  decode/deblocking.cpp
  decode/decoder.cpp
  decode/dpb.cpp
  decode/edges.cpp
  decode/inter_prediction.cpp
  decode/intra_prediction.cpp
  decode/motion.cpp
  decode/reconstruction.cpp
  decode/references.cpp
  decode/residual.cpp
  decode/sao.cpp
  decode/scaling_factors.cpp
  decode/sequence_rules.cpp)
bitexact_sources(bitexact_codec plain_kernels kernels/kernels.cpp)
bitexact_sources(bitexact_codec hevc
  hevc.cpp
  syntax/access_unit_rules.cpp
  syntax/contexts.cpp
  syntax/ctu.cpp
  syntax/hrd.cpp
  syntax/observed_slice_reader.cpp
  syntax/parser.cpp
  syntax/picture_hash.cpp
  syntax/picture_walk.cpp
  syntax/pps.cpp
  syntax/pred_weight_table.cpp
  syntax/profile_tier_level.cpp
  syntax/profiles.cpp
  syntax/ref_pic_set.cpp
  syntax/scaling_list.cpp
  syntax/slice_header.cpp
  syntax/sps.cpp
  syntax/stream_writer.cpp
  syntax/tiles.cpp
  syntax/vps.cpp
  syntax/vui.cpp)
# By itself, so that the compiler spends its budget for inlining on slice data.
bitexact_sources(bitexact_codec hevc_reader syntax/slice_reader.cpp)

add_subdirectory(encode)

bitexact_tests(
  decode/decoder_test.cpp
  hevc_test.cpp
  variants/variants_test.cpp)
