find_package(Threads REQUIRED)

bitexact_sources(bitexact_conformance runner
  files.cpp
  interrupt.cpp
  parallel.cpp
  process.cpp
  text.cpp)
target_link_libraries(bitexact_conformance PUBLIC Threads::Threads)
