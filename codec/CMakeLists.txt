add_library(bitexact_codec STATIC)
bitexact_sources(bitexact_codec common
  bits/bit_reader.cpp
  bits/diagnostics.cpp
  bits/limits.cpp
  bits/nal.cpp
  bits/variants.cpp
  cabac/encoder.cpp
  coder/sei.cpp
  coder/variant_signal.cpp
  coder/video_signal.cpp
  picture/hash.cpp
  picture/output.cpp
  picture/picture.cpp
  picture/pixel_format.cpp
  picture/video_reader.cpp
  picture/y4m.cpp
  stream.cpp)
bitexact_sources(bitexact_codec encode
  encode.cpp
  slice_bytes.cpp)
add_library(bitexact::codec ALIAS bitexact_codec)
target_include_directories(bitexact_codec PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(bitexact_codec PUBLIC cxx_std_20)
set_target_properties(bitexact_codec PROPERTIES EXPORT_NAME codec)
target_link_libraries(bitexact_codec PUBLIC fmt::fmt PRIVATE OpenSSL::Crypto)
# The mutator is a shared library that holds its own copy.
set_target_properties(bitexact_codec PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(bitexact_codec PRIVATE -fno-semantic-interposition -fvisibility-inlines-hidden)

bitexact_tests(
  bits/nal_test.cpp
  coder/variant_signal_test.cpp
  picture/video_reader_test.cpp
  picture/y4m_test.cpp
  slice_bytes_test.cpp)

add_subdirectory(encode)
add_subdirectory(h264)
add_subdirectory(hevc)
