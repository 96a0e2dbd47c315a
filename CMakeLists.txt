# Builds the engine and its tests, with no server. The extension is built by the Makefile.
cmake_minimum_required(VERSION 3.20)
project(jsonschema_witness LANGUAGES CXX)

option(CMAKE_UNITY_BUILD "Compile each folder as one unit, as the Makefile does" ON)
option(FUZZERS "Build the libFuzzer targets in tests/fuzz; needs clang" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# CI sets WERROR=-Werror in the environment.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers $ENV{WERROR}
                    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
if(FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

function(group_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(files ${target} SOURCES)
  foreach(file IN LISTS files)
    cmake_path(GET file PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

find_package(GTest REQUIRED)
enable_testing()

# One library and one test program a layer. Each links only the layers before it.
set(below gmpxx gmp re2 icuuc uriparser)
foreach(layer base json regex schema algebra witness questions diff lint sampling rewriting api)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${layer}/*.cpp)
  add_library(${layer} STATIC ${sources})
  target_include_directories(${layer} PUBLIC src)
  target_link_libraries(${layer} PUBLIC ${below})
  group_by_folder(${layer})
  set(below ${layer})

  file(GLOB tests CONFIGURE_DEPENDS tests/${layer}/*.cpp)
  add_executable(${layer}_test ${tests})
  target_include_directories(${layer}_test PRIVATE tests)
  target_link_libraries(${layer}_test PRIVATE ${layer} GTest::gtest_main)
  group_by_folder(${layer}_test)
  add_test(NAME ${layer} COMMAND ${layer}_test WORKING_DIRECTORY ${CMAKE_SOURCE_DIR})
endforeach()

if(FUZZERS)
  file(GLOB fuzzers CONFIGURE_DEPENDS tests/fuzz/*_fuzzer.cpp)
  foreach(source IN LISTS fuzzers)
    cmake_path(GET source STEM fuzzer)
    add_executable(${fuzzer} ${source})
    target_include_directories(${fuzzer} PRIVATE tests)
    target_link_libraries(${fuzzer} PRIVATE rewriting -fsanitize=fuzzer)
  endforeach()
endif()
