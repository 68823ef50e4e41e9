find_package(Qt6 6.4 REQUIRED COMPONENTS Test)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(recitar_test_support STATIC ${support})
target_include_directories(recitar_test_support PUBLIC ${released_includes})
target_link_libraries(recitar_test_support PUBLIC Recitar::analysis Qt6::Test)

# Makes a program and a CTest entry of every *_test.cpp under a folder. The first precompiles
# the headers for all.
function(recitar_tests folder)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  list(LENGTH files count)
  foreach(file IN LISTS files)
    cmake_path(GET file STEM name)
    add_executable(${name} ${file})
    set_target_properties(${name} PROPERTIES
      AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(${name} PRIVATE recitar_test_support ${ARGN})
    if(DEFINED first)
      target_precompile_headers(${name} REUSE_FROM ${first})
    elseif(count GREATER 2)
      set(first ${name})
      recitar_precompile(${name} QTest)
    endif()
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT QT_QPA_PLATFORM=offscreen TIMEOUT 600)
  endforeach()
endfunction()

add_library(recitar_test_cli INTERFACE)
target_compile_definitions(recitar_test_cli INTERFACE RECITAR_CLI="$<TARGET_FILE:recitar-cli>")
add_dependencies(recitar_test_cli recitar-cli)
recitar_tests(app/cli recitar_test_cli)

if(UNIX)
  recitar_tests(posix recitar_test_cli)
  recitar_tests(install)
  target_compile_definitions(install_test PRIVATE
    SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" BUILD_FOLDER="${PROJECT_BINARY_DIR}"
    CMAKE_PROGRAM="${CMAKE_COMMAND}" CMAKE_GENERATOR="${CMAKE_GENERATOR}"
    CXX_COMPILER="${CMAKE_CXX_COMPILER}" CXX_FLAGS="${CMAKE_CXX_FLAGS}")
endif()

recitar_tests(analysis)
add_subdirectory(quality/estimators)
add_subdirectory(quality/restoration)

if(RECITAR_WINDOW)
  recitar_tests(app/document recitar_document)
  add_library(recitar_test_driver STATIC app/window/driver.cpp)
  target_link_libraries(recitar_test_driver PUBLIC recitar_window recitar_test_support)
  target_compile_definitions(recitar_test_driver PRIVATE RECITAR_CLI="$<TARGET_FILE:recitar-cli>")
  add_dependencies(recitar_test_driver recitar-cli)
  recitar_tests(app/window recitar_test_driver)
  add_executable(window_bench EXCLUDE_FROM_ALL bench/window_bench.cpp)
  target_link_libraries(window_bench PRIVATE recitar_test_driver)
endif()
