cmake_minimum_required(VERSION 3.24)
project(bitexact VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Conformance and fuzz-testing suite for H.264 and HEVC decoders")

include(CMakeDependentOption)
include(GNUInstallDirs)

option(BITEXACT_PROGRAM "Build the program, and not only the libraries" ${PROJECT_IS_TOP_LEVEL})
option(BITEXACT_INSTALL "Make rules to install and to package" ${PROJECT_IS_TOP_LEVEL})
option(BITEXACT_UNITY "Compile each group of files as one, which more than halves a whole build" ON)
cmake_dependent_option(BITEXACT_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL} BITEXACT_PROGRAM OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow)

if(PROJECT_IS_TOP_LEVEL)
  # An empty CMAKE_CXX_COMPILER_LAUNCHER turns it off.
  find_program(BITEXACT_CCACHE ccache)
  if(BITEXACT_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${BITEXACT_CCACHE})
  endif()
  # So that no object file holds the checkout's path for the sake of __FILE__.
  add_compile_options(-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
endif()

find_package(fmt REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)

# Adds files to a group of a target. A group is compiled as one file, so the names in its anonymous namespaces must
# differ. A file with options of its own is compiled alone.
function(bitexact_sources target group)
  target_sources(${target} PRIVATE ${ARGN})
  list(TRANSFORM ARGN PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ OUTPUT_VARIABLE files)
  set_source_files_properties(${files} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${group})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${BITEXACT_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# For targets that take longer to optimise than they gain by it.
function(bitexact_optimise_less)
  set_property(TARGET ${ARGN} APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endfunction()

# Adds Catch2 files, which stand beside the code that they test, to the test program.
function(bitexact_tests)
  if(BITEXACT_TESTS)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
    set(group others)
    if(folder MATCHES "^codec")
      set(group codec)
    elseif(folder MATCHES "^conformance/(campaign|cli|gain|report|run|suite)")
      set(group program)
    endif()
    bitexact_sources(tests ${group} ${ARGN})
  endif()
endfunction()

if(BITEXACT_TESTS)
  enable_testing()
  add_subdirectory(testing)
endif()

add_subdirectory(codec)
if(BITEXACT_PROGRAM)
  add_subdirectory(conformance)
  add_subdirectory(fuzz)
else()
  add_subdirectory(fuzz/mutator)
endif()
if(BITEXACT_INSTALL)
  add_subdirectory(packaging)
endif()
if(BITEXACT_TESTS)
  add_subdirectory(benchmark)
  add_subdirectory(property)
endif()
