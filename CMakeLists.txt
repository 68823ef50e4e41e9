cmake_minimum_required(VERSION 3.25)
project(Recitar VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Recovers a singer from an old, noisy record")

option(RECITAR_WINDOW "Build the window as well as the library and the command line" ON)
option(RECITAR_TESTS "Build the tests" ON)
option(RECITAR_STRICT "Treat compiler warnings as errors" OFF)
option(RECITAR_UNITY "Compile many sources at once, which makes a first build faster" ON)
option(RECITAR_FUZZ "Build the fuzzer, and everything with sanitizers; needs Clang" OFF)

include(cmake/Compiler.cmake)

# The headers as they are installed. Only the released fronts and the tests see them.
set(released_includes ${PROJECT_BINARY_DIR}/released)

add_subdirectory(analysis)
add_subdirectory(app/cli)
if(RECITAR_WINDOW)
  add_subdirectory(widgets)
  add_subdirectory(app/document)
  add_subdirectory(app/window)
endif()
if(RECITAR_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(training)
endif()
if(RECITAR_FUZZ)
  add_executable(parsers_fuzz tests/fuzz/parsers_fuzz.cpp)
  target_include_directories(parsers_fuzz PRIVATE ${released_includes})
  target_link_libraries(parsers_fuzz PRIVATE Recitar::analysis -fsanitize=fuzzer)
endif()

include(cmake/Install.cmake)
