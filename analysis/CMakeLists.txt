find_package(PkgConfig REQUIRED)
pkg_check_modules(RecitarDeps REQUIRED IMPORTED_TARGET fftw3f sndfile soxr libxxhash libebur128
  taglib nettle)
find_package(TBB REQUIRED)
# Eigen 3.4's package file refuses a range that goes beyond it, and Eigen 5's refuses a plain 3.4.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Recitar needs Eigen 3.4 or later, and this is ${Eigen3_VERSION}")
endif()
find_package(nlohmann_json 3.11 REQUIRED)

recitar_sources(sources)
set(folder ${PROJECT_SOURCE_DIR}/resources/models)
file(GLOB models CONFIGURE_DEPENDS ${folder}/*/*.weights ${folder}/*/cues.txt)
list(SORT models COMPARE NATURAL)
string(REGEX REPLACE ".*/([0-9]+)/[^/]+$" "\\1" newest_models "${models}")
set(script ${PROJECT_SOURCE_DIR}/cmake/EmbedModels.cmake)
add_custom_command(OUTPUT models.cpp DEPENDS ${models} ${script} VERBATIM
  COMMAND ${CMAKE_COMMAND} "-DMODELS=${models}" -DSOURCE=models.cpp -P ${script})
list(APPEND sources ${CMAKE_CURRENT_BINARY_DIR}/models.cpp)
add_library(recitar_analysis STATIC ${sources})
add_library(Recitar::analysis ALIAS recitar_analysis)
target_compile_features(recitar_analysis PUBLIC cxx_std_20)
target_include_directories(recitar_analysis PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_definitions(recitar_analysis PRIVATE RECITAR_VERSION="${PROJECT_VERSION}"
  PUBLIC $<BUILD_INTERFACE:RECITAR_NEWEST_MODELS="${newest_models}">)
target_compile_options(recitar_analysis PRIVATE
  $<$<CONFIG:Release>:-O3> -fno-math-errno -fno-trapping-math -fopenmp-simd
  $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
# In libc++ 19, std::stop_token is still an experiment.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(_LIBCPP_VERSION version RECITAR_HAS_LIBCXX)
if(RECITAR_HAS_LIBCXX)
  target_compile_options(recitar_analysis PUBLIC -fexperimental-library)
endif()
target_link_libraries(recitar_analysis PRIVATE
  PkgConfig::RecitarDeps TBB::tbb
  $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
recitar_precompile(recitar_analysis cmath mutex numbers numeric)
file(GLOB fronts released/*.cpp)
set_source_files_properties(${fronts} PROPERTIES INCLUDE_DIRECTORIES ${released_includes})
# The methods keep their constants' short names, and the files each read a slow library.
recitar_unite(recitar_analysis envelope/ pitch/ repair/ restore/ released/ io/text/json.cpp
  pipeline/project/project_reader.cpp pipeline/project/project_writer.cpp
  io/audio/tags/taglib/ base/system/)
