find_package(PkgConfig REQUIRED)
pkg_check_modules(RecitarDeps REQUIRED IMPORTED_TARGET fftw3f sndfile soxr libxxhash libebur128
  taglib)
find_package(TBB REQUIRED)
# Eigen 3.4's package file refuses a range that goes beyond it, and Eigen 5's refuses a plain 3.4.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Recitar needs Eigen 3.4 or later, and this is ${Eigen3_VERSION}")
endif()
find_package(nlohmann_json 3.11 REQUIRED)

recitar_sources(sources)
foreach(model cues.txt melody.weights harmonic.weights surface.weights)
  set(file ${PROJECT_SOURCE_DIR}/resources/models/${model})
  set(script ${PROJECT_SOURCE_DIR}/cmake/EmbedModel.cmake)
  add_custom_command(OUTPUT ${model}.cpp DEPENDS ${file} ${script} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DMODEL=${file} -DSOURCE=${model}.cpp -P ${script})
  list(APPEND sources ${CMAKE_CURRENT_BINARY_DIR}/${model}.cpp)
endforeach()
add_library(recitar_analysis STATIC ${sources})
add_library(Recitar::analysis ALIAS recitar_analysis)
target_compile_features(recitar_analysis PUBLIC cxx_std_20)
target_include_directories(recitar_analysis PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_definitions(recitar_analysis PRIVATE RECITAR_VERSION="${PROJECT_VERSION}")
target_compile_options(recitar_analysis PRIVATE
  $<$<CONFIG:Release>:-O3> -fno-math-errno -fno-trapping-math -fopenmp-simd
  $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
target_link_libraries(recitar_analysis PRIVATE
  PkgConfig::RecitarDeps TBB::tbb
  $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
recitar_precompile(recitar_analysis cmath mutex numbers numeric)
# The methods keep their constants' short names, and the two files each read a slow library.
recitar_unite(recitar_analysis envelope/ pitch/ repair/ restore/ released/ io/text/flat_json.cpp
  io/audio/tags/tag_library.cpp)
