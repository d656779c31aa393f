bitexact_sources(bitexact_codec encode
  distortion.cpp
  gop.cpp
  motion_search.cpp
  picture_encoder.cpp
  quality.cpp
  quantiser.cpp)

set_source_files_properties(distortion.cpp quantiser.cpp
  TARGET_DIRECTORY bitexact_codec PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

bitexact_tests(
  judge_test.cpp
  quality_test.cpp)
