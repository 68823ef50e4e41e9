# find_package(Recitar) gives the target Recitar::analysis.
include(CMakeFindDependencyMacro)
find_dependency(PkgConfig)
find_dependency(TBB)
pkg_check_modules(RecitarDeps REQUIRED QUIET IMPORTED_TARGET fftw3f sndfile soxr libxxhash
  libebur128 taglib nettle)

include(${CMAKE_CURRENT_LIST_DIR}/RecitarTargets.cmake)
