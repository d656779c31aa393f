find_package(Iconv REQUIRED)
find_package(Threads REQUIRED)

bitexact_sources(bitexact_conformance runner
  files.cpp
  interrupt.cpp
  md5.cpp
  parallel.cpp
  process.cpp
  table.cpp
  text.cpp
  text_file.cpp)
target_link_libraries(bitexact_conformance PUBLIC Threads::Threads PRIVATE Iconv::Iconv)

option(BITEXACT_POSIX "On Linux too, use only what POSIX has" OFF)
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT BITEXACT_POSIX)
  target_sources(bitexact_conformance PRIVATE platform_linux.cpp)
  if(BITEXACT_TESTS)
    # The linker takes this form, and so has no need of the library's.
    add_executable(posix_tests platform_posix.cpp platform_test.cpp)
    target_link_libraries(posix_tests PRIVATE bitexact_conformance test_main)
    target_compile_options(posix_tests PRIVATE -O0)
    bitexact_discover_tests(posix_tests PREFIX "POSIX: ")
  endif()
else()
  target_sources(bitexact_conformance PRIVATE platform_posix.cpp)
endif()

bitexact_tests(platform_test.cpp text_test.cpp)
