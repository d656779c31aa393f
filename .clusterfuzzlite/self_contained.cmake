# The harnesses run on a machine without our libraries, and are built against libc++, which the system's C++
# libraries are not. So those come as headers alone, and the C libraries are linked statically.
set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
set(OPENSSL_USE_STATIC_LIBS ON)
add_library(fmt::fmt INTERFACE IMPORTED GLOBAL)
target_compile_definitions(fmt::fmt INTERFACE FMT_HEADER_ONLY=1)
add_library(tomlplusplus::tomlplusplus INTERFACE IMPORTED GLOBAL)
# Before version 20, libc++ hides std::jthread.
cmake_language(DEFER CALL set_property SOURCE ${PROJECT_SOURCE_DIR}/conformance/system/parallel.cpp
  TARGET_DIRECTORY bitexact_conformance APPEND PROPERTY COMPILE_DEFINITIONS _LIBCPP_ENABLE_EXPERIMENTAL)
