find_package(PNG REQUIRED)

bitexact_sources(bitexact_conformance diagnose
  alignment.cpp
  coded_picture.cpp
  compare.cpp
  excerpt.cpp
  first_fault.cpp
  h264_blocks.cpp
  hevc_blocks.cpp
  layout.cpp
  other_layouts.cpp
  raw_video.cpp
  sequence_words.cpp
  wrong_samples.cpp)
target_link_libraries(bitexact_conformance PRIVATE OpenSSL::Crypto PNG::PNG)

bitexact_tests(diagnosis_test.cpp)
