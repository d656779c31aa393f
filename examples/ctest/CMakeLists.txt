# Gates a decoder from CTest:
#   cmake -S . -B build -DDECODER=/path/to/my-decoder && ctest --test-dir build --output-on-failure
# In the decoder's own project, DECODER can be $<TARGET_FILE:my-decoder>.
cmake_minimum_required(VERSION 3.20)
project(conformance LANGUAGES NONE)
enable_testing()

find_program(BITEXACT bitexact REQUIRED)
set(DECODER "my-decoder" CACHE STRING "The program to check")
set(DECODER_ARGUMENTS "{input} {output}" CACHE STRING "Its arguments")
set(VECTORS "" CACHE STRING "Absolute paths of your own; empty for the shipped vectors")
set(BASELINE "${CMAKE_CURRENT_SOURCE_DIR}/known.json" CACHE FILEPATH "The known failures")

set(verify "${BITEXACT}" verify ${VECTORS} --command "'${DECODER}' ${DECODER_ARGUMENTS}" --baseline "${BASELINE}")

add_test(NAME conformance COMMAND ${verify} --report conformance.xml --report conformance.html)
set_tests_properties(conformance PROPERTIES RUN_SERIAL ON) # it uses every processor

# cmake --build build --target update-baseline
add_custom_target(update-baseline COMMAND ${verify} --update-baseline VERBATIM)
