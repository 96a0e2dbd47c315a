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
    cmake_path(RELATIVE_PATH folder)
    string(REPLACE / _ group ${folder})
    set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

find_package(GTest REQUIRED)
enable_testing()

# The C interface replaces operator new, so only its own tests link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER sources EXCLUDE REGEX "/src/api/[^/]*$")
file(GLOB api_sources CONFIGURE_DEPENDS src/api/*.cpp)
add_library(engine STATIC ${sources})
add_library(api STATIC ${api_sources})
target_include_directories(engine PUBLIC src)
target_compile_definitions(engine PUBLIC JSW_INVARIANTS)
target_link_libraries(engine PUBLIC gmpxx gmp icuuc uriparser yaml)
target_link_libraries(api PUBLIC engine)
group_by_folder(engine)
group_by_folder(api)

# One test program for each folder of tests/ that is named after one of src/.
file(GLOB layers RELATIVE ${CMAKE_SOURCE_DIR}/src CONFIGURE_DEPENDS src/*)
list(REMOVE_ITEM layers pg)
foreach(layer IN LISTS layers)
  file(GLOB tests CONFIGURE_DEPENDS tests/${layer}/*.cpp)
  add_executable(${layer}_test ${tests})
  target_include_directories(${layer}_test PRIVATE tests)
  target_link_libraries(${layer}_test PRIVATE $<IF:$<STREQUAL:${layer},api>,api,engine>
                        GTest::gtest_main)
  group_by_folder(${layer}_test)
  add_test(NAME ${layer} COMMAND ${layer}_test WORKING_DIRECTORY ${CMAKE_SOURCE_DIR})
endforeach()
# The oracles for the patterns of other engines.
target_link_libraries(regex_test PRIVATE re2 pcre2-8)

if(FUZZERS)
  file(GLOB fuzzers CONFIGURE_DEPENDS tests/fuzz/*_fuzzer.cpp)
  foreach(source IN LISTS fuzzers)
    cmake_path(GET source STEM fuzzer)
    add_executable(${fuzzer} ${source})
    target_include_directories(${fuzzer} PRIVATE tests)
    target_link_libraries(${fuzzer} PRIVATE engine -fsanitize=fuzzer)
  endforeach()
endif()
