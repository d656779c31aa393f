# What `cmake --install` and CPack carry.
include(CMakePackageConfigHelpers)

# The library. These are its only public headers: stream.h, encode.h, and what they include.
set(headers
  bits/codec.h
  bits/element.h
  bits/error.h
  bits/limits.h
  bits/variants.h
  encode/encode.h
  picture/output.h
  picture/picture.h
  picture/video_reader.h
  stream.h)
set(include_dir ${CMAKE_INSTALL_INCLUDEDIR}/bitexact)
foreach(header IN LISTS headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${PROJECT_SOURCE_DIR}/codec/${header} DESTINATION ${include_dir}/codec/${folder})
endforeach()
install(TARGETS bitexact_codec bitexact_mutator EXPORT bitexact
  PUBLIC_HEADER DESTINATION ${include_dir}
  INCLUDES DESTINATION ${include_dir})

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/bitexact)
install(EXPORT bitexact NAMESPACE bitexact:: FILE bitexact-targets.cmake DESTINATION ${package_dir})
write_basic_package_version_file(bitexact-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES bitexact-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/bitexact-config-version.cmake
  DESTINATION ${package_dir})

if(NOT BITEXACT_PROGRAM)
  return()
endif()

install(TARGETS bitexact EXPORT bitexact)
foreach(folder vectors decoders)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/${folder} DESTINATION ${CMAKE_INSTALL_DATADIR}/bitexact)
endforeach()
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC USE_SOURCE_PERMISSIONS)

# The program writes these itself, so it must run where it is built.
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  add_custom_command(OUTPUT bitexact.1 completion.bash
    COMMAND bitexact manual man -o bitexact.1
    COMMAND bitexact manual bash -o completion.bash
    DEPENDS bitexact)
  add_custom_target(bitexact_manual ALL DEPENDS bitexact.1 completion.bash)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/bitexact.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/completion.bash RENAME bitexact
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The bitexact maintainers")
  set(CPACK_PACKAGE_DESCRIPTION "It runs a decoder over small generated streams, names the first wrong block,
and shrinks each failure to a small file. The package has the program, the
vectors, and the library with its headers.")
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION video)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  if(BITEXACT_CONTAINERS AND AVFORMAT_INCLUDE_DIR)  # it is loaded at run time, which dpkg-shlibdeps does not see
    file(GLOB headers ${AVFORMAT_INCLUDE_DIR}/libavformat/version*.h)
    foreach(header IN LISTS headers)
      file(STRINGS ${header} line REGEX "^#define LIBAVFORMAT_VERSION_MAJOR +[0-9]+")
      if(line MATCHES "([0-9]+)")
        set(CPACK_DEBIAN_PACKAGE_DEPENDS libavformat${CMAKE_MATCH_1})
      endif()
    endforeach()
  endif()
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libfmt-dev, libhwy-dev, libssl-dev")  # for find_package(bitexact)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "ffmpeg, libde265-examples")
  include(CPack)
endif()

bitexact_tests(install_test.cpp)
if(BITEXACT_TESTS)
  add_dependencies(tests bitexact_manual bitexact_mutator)
  # Only so that clang-tidy finds its flags.
  add_executable(library_example EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/library/example.cpp)
  target_link_libraries(library_example PRIVATE bitexact::codec bitexact::mutator)
  # The test builds the example as the library was built, so that it links under sanitizers too.
  string(TOUPPER "CMAKE_CXX_FLAGS_${CMAKE_BUILD_TYPE}" flags_of_type)
  target_compile_definitions(tests PRIVATE
    BITEXACT_CMAKE="${CMAKE_COMMAND}"
    BITEXACT_GENERATOR="${CMAKE_GENERATOR}"
    BITEXACT_CXX="${CMAKE_CXX_COMPILER}"
    BITEXACT_CXX_FLAGS="${CMAKE_CXX_FLAGS} ${${flags_of_type}}")
endif()
