find_package(Threads REQUIRED)

bitexact_sources(bitexact_conformance runner
  files.cpp
  interrupt.cpp
  md5.cpp
  memory_file.cpp
  parallel.cpp
  process.cpp
  table.cpp
  text.cpp
  text_file.cpp)
target_link_libraries(bitexact_conformance PUBLIC Threads::Threads)

bitexact_tests(text_test.cpp)
