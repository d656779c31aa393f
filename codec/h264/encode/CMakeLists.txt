bitexact_sources(bitexact_codec h264_encode
  encoder.cpp
  forward_transform.cpp
  headers.cpp
  inter_search.cpp
  intra_search.cpp
  macroblock_search.cpp
  pricer.cpp
  residual_search.cpp)

set_source_files_properties(forward_transform.cpp
  TARGET_DIRECTORY bitexact_codec PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
