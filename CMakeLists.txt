cmake_minimum_required(VERSION 3.24)
project(bitexact VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Conformance and fuzz-testing suite for H.264 and HEVC decoders")

include(CMakeDependentOption)
include(GNUInstallDirs)

option(BITEXACT_PROGRAM "Build the program, and not only the libraries" ${PROJECT_IS_TOP_LEVEL})
option(BITEXACT_INSTALL "Make rules to install and to package" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(BITEXACT_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL} BITEXACT_PROGRAM OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow)

find_package(fmt REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)

if(BITEXACT_TESTS)
  find_package(Catch2 2 REQUIRED)
  include(Catch)
  enable_testing()
  add_subdirectory(testing)
endif()

# Adds Catch2 files, which stand beside the code that they test, to the test program.
function(bitexact_tests)
  if(BITEXACT_TESTS)
    target_sources(tests PRIVATE ${ARGN})
  endif()
endfunction()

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
