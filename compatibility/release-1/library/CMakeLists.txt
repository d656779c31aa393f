cmake_minimum_required(VERSION 3.24)
project(example LANGUAGES CXX)

# An installed bitexact, or with -DBITEXACT_REPOSITORY=URL a fresh clone.
if(BITEXACT_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(bitexact GIT_REPOSITORY ${BITEXACT_REPOSITORY} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(bitexact)
else()
  find_package(bitexact 0.1 REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE bitexact::codec bitexact::mutator)
