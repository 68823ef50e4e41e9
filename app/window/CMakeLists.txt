find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets)
find_package(PkgConfig REQUIRED)
pkg_check_modules(RecitarSound REQUIRED IMPORTED_TARGET sdl2 rubberband)
pkg_check_modules(RecitarPulse IMPORTED_TARGET libpulse)

recitar_sources(sources)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(recitar_window STATIC ${sources})
set_target_properties(recitar_window PROPERTIES
  AUTOMOC ON AUTOGEN_ORIGIN_DEPENDS OFF AUTOGEN_TARGET_DEPENDS "${sources}")
target_link_libraries(recitar_window PUBLIC recitar_widgets recitar_document
  PRIVATE PkgConfig::RecitarSound)
if(RecitarPulse_FOUND)
  target_link_libraries(recitar_window PRIVATE PkgConfig::RecitarPulse)
  target_compile_definitions(recitar_window PRIVATE RECITAR_PULSE)
endif()
recitar_precompile(recitar_window ${widget_headers})
recitar_unite(recitar_window listen/devices/)

# The manual is built in, so that Help needs neither a network nor an installation.
file(GLOB manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/images/*.png)
qt_add_resources(recitar_window manual PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${manual})

add_executable(recitar WIN32 main.cpp)
target_link_libraries(recitar PRIVATE recitar_window)
