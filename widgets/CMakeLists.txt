find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets PrintSupport OPTIONAL_COMPONENTS Svg)
find_package(QCustomPlotQt6 REQUIRED)

recitar_sources(sources)
add_library(recitar_widgets STATIC ${sources})
set_target_properties(recitar_widgets PROPERTIES
  AUTOMOC ON AUTOGEN_ORIGIN_DEPENDS OFF AUTOGEN_TARGET_DEPENDS "${sources}")
target_link_libraries(recitar_widgets
  PUBLIC Recitar::analysis Qt6::Widgets
  PRIVATE QCustomPlotQt6::QCustomPlotQt6  $<TARGET_NAME_IF_EXISTS:Qt6::Svg>)
recitar_precompile(recitar_widgets QMouseEvent QPainter QWidget)
recitar_unite(recitar_widgets plot/plot.cpp)
qt_add_resources(recitar_widgets theme PREFIX / BASE ../resources
  FILES ../resources/colour-maps.txt ../resources/icons.txt)
