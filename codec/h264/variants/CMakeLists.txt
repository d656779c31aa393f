bitexact_sources(bitexact_codec h264_variants
  recoder.cpp
  sign_estimate.cpp
  sign_predict.cpp
  sign_translator.cpp)

set_source_files_properties(sign_estimate.cpp sign_translator.cpp
  TARGET_DIRECTORY bitexact_codec PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

bitexact_tests(recoder_test.cpp variants_test.cpp)
