find_package(Threads REQUIRED)

target_sources(bitexact_conformance PRIVATE
  files.cpp
  interrupt.cpp
  parallel.cpp
  process.cpp
  text.cpp)
target_link_libraries(bitexact_conformance PUBLIC Threads::Threads)
