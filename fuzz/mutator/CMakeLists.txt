# The tape and its edits, for our own tools.
add_library(bitexact_tape STATIC h264_rewriter.cpp hevc_rewriter.cpp)
bitexact_sources(bitexact_tape tape
  element_edits.cpp
  nal_edits.cpp
  nal_kinds.cpp
  player.cpp
  rewriter.cpp
  tape.cpp)
target_link_libraries(bitexact_tape PUBLIC bitexact_codec)

add_library(bitexact_mutator_static STATIC mutator.cpp)
target_link_libraries(bitexact_mutator_static PUBLIC bitexact_tape)
set_target_properties(bitexact_tape bitexact_mutator_static PROPERTIES POSITION_INDEPENDENT_CODE ON)

# It shows only its two C functions. A harness that links it neither instruments it nor shares code with it.
add_library(bitexact_mutator SHARED $<TARGET_OBJECTS:bitexact_mutator_static>)
add_library(bitexact::mutator ALIAS bitexact_mutator)
target_link_libraries(bitexact_mutator PRIVATE bitexact_tape)
target_include_directories(bitexact_mutator INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_link_options(bitexact_mutator PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(bitexact_mutator PROPERTIES
  EXPORT_NAME mutator
  LINKER_LANGUAGE CXX
  PUBLIC_HEADER ${CMAKE_CURRENT_SOURCE_DIR}/bitexact_mutator.h
  SOVERSION 1)

bitexact_tests(mutator_test.cpp)
if(BITEXACT_TESTS)
  target_link_libraries(tests PRIVATE bitexact_mutator_static)
endif()
