find_package(hwy 1.0.3 REQUIRED)
find_package(Threads REQUIRED)

add_library(bitexact_codec STATIC)
bitexact_sources(bitexact_codec common
  access_units.cpp
  bits/bit_reader.cpp
  bits/diagnostics.cpp
  bits/limits.cpp
  bits/nal.cpp
  bits/variants.cpp
  cabac/encoder.cpp
  capture.cpp
  coder/sei.cpp
  coder/variant_signal.cpp
  coder/video_signal.cpp
  operation.cpp
  picture/hash.cpp
  picture/output.cpp
  picture/picture.cpp
  picture/picture_pool.cpp
  picture/pixel_format.cpp
  picture/video_reader.cpp
  picture/y4m.cpp
  simd/target.cpp
  stream.cpp
  threads/crew.cpp
  threads/pipeline.cpp
  unit_kind.cpp)
bitexact_sources(bitexact_codec encode
  encode.cpp
  slice_bytes.cpp)
add_library(bitexact::codec ALIAS bitexact_codec)
target_include_directories(bitexact_codec PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(bitexact_codec PUBLIC cxx_std_20)
set_target_properties(bitexact_codec PROPERTIES EXPORT_NAME codec)
target_link_libraries(bitexact_codec PUBLIC fmt::fmt PRIVATE OpenSSL::Crypto hwy::hwy Threads::Threads)
# The mutator is a shared library that holds its own copy.
set_target_properties(bitexact_codec PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(bitexact_codec PRIVATE -fno-semantic-interposition -fvisibility-inlines-hidden)

# With its generic tuning, GCC clears each record of a block with an instruction that is slow to start.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT CMAKE_CXX_FLAGS MATCHES "-m(arch|tune)=")
  target_compile_options(bitexact_codec PRIVATE $<$<CXX_COMPILER_ID:GNU>:-mtune=skylake>)
endif()

# SIMD kernels hold arrays of vectors, which stay in registers only where their loops are unrolled.
target_sources(bitexact_codec PRIVATE kernels_simd.cpp)
set_source_files_properties(kernels_simd.cpp PROPERTIES
  COMPILE_OPTIONS "$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O3;-fno-tree-vectorize>")
# Highway's NEON code asks for this extension, and GCC cannot put its vectors into a std::array unless the whole file
# has it. The kernels are called only where the processor does.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64" AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  string(REGEX MATCH "-m(arch|cpu)=[^ ]+" processor "${CMAKE_CXX_FLAGS} -march=armv8-a")
  if(NOT processor MATCHES "=native")
    set_property(SOURCE kernels_simd.cpp APPEND PROPERTY COMPILE_OPTIONS ${processor}+crypto)
  endif()
endif()

bitexact_tests(
  bits/nal_test.cpp
  coder/variant_signal_test.cpp
  picture/video_reader_test.cpp
  picture/y4m_test.cpp
  slice_bytes_test.cpp
  targets_test.cpp)
if(BITEXACT_TESTS)
  add_executable(thread_tests threads_test.cpp)
  target_link_libraries(thread_tests PRIVATE bitexact_codec test_main)
  target_compile_options(thread_tests PRIVATE -O0)
  bitexact_discover_tests(thread_tests PROPERTIES LABELS threads TIMEOUT 600)
endif()

add_subdirectory(encode)
add_subdirectory(h264)
add_subdirectory(hevc)
