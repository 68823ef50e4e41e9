# The headers that are installed: those of released_headers.txt, and no others.
#
# Each is put together in the build folder from up to three parts: the header of that path in
# analysis/, the one in analysis/released/headers/ with the fronts that Recitar itself no longer
# uses, and an include of each header that its row names.
set(source_headers ${PROJECT_SOURCE_DIR}/analysis)
set(released_table ${CMAKE_CURRENT_LIST_DIR}/released_headers.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${released_table})

file(STRINGS ${released_table} rows REGEX "^[a-z]")
foreach(row IN LISTS rows)
  separate_arguments(brought UNIX_COMMAND "${row}")
  list(POP_FRONT brought path)
  set(header ${source_headers}/${path})
  set(front ${source_headers}/released/headers/${path})
  if(brought OR EXISTS ${front})
    set(text "#pragma once\n")
    foreach(part ${header} ${front})
      if(EXISTS ${part})
        file(READ ${part} more)
        string(REPLACE "#pragma once\n" "" more "${more}")
        string(APPEND text "${more}")
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${part})
      endif()
    endforeach()
    foreach(other IN LISTS brought)
      string(APPEND text "#include \"analysis/${other}\"\n")
    endforeach()
    set(header ${released_includes}/analysis/${path})
    file(CONFIGURE OUTPUT ${header} CONTENT "@text@" @ONLY)
  endif()
  cmake_path(GET path PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/recitar/analysis/${folder})
endforeach()

# A project that takes Recitar in with add_subdirectory gets the released headers too.
if(NOT PROJECT_IS_TOP_LEVEL)
  set_property(TARGET recitar_analysis PROPERTY INTERFACE_INCLUDE_DIRECTORIES
    $<BUILD_INTERFACE:${released_includes}> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
endif()
