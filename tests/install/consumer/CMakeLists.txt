# A project of its own, which install_test builds against the installed library.
cmake_minimum_required(VERSION 3.25)
project(ReleasedInterface LANGUAGES CXX)

find_package(Recitar 0.1 REQUIRED)

foreach(release ed61a75 44aad02)
  add_executable(program_${release} program_${release}.cpp)
  target_link_libraries(program_${release} PRIVATE Recitar::analysis)
endforeach()

# Every released path, then every installed header, so that none needs one that is not installed.
file(STRINGS ../../fixtures/headers-ed61a75.txt released)
get_target_property(root Recitar::analysis INTERFACE_INCLUDE_DIRECTORIES)
file(GLOB_RECURSE installed RELATIVE ${root} ${root}/*.h)
set(all ${released} ${installed})
list(TRANSFORM all REPLACE "(.+)" "#include <\\1>\n")
list(JOIN all "" text)
file(CONFIGURE OUTPUT every_header.cpp CONTENT "${text}")
target_sources(program_44aad02 PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/every_header.cpp)

add_subdirectory(../../../docs/example example)
