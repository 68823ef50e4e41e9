# What "cmake --install" installs. The Debian package holds the component "programs".
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(desktop ${PROJECT_SOURCE_DIR}/resources/desktop)
set(printed ${PROJECT_BINARY_DIR}/printed)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME programs)
set(CMAKE_INSTALL_DOCDIR ${CMAKE_INSTALL_DATAROOTDIR}/doc/recitar)

# Installs what a command prints, compressed.
function(recitar_printed name folder command)
  install(CODE "
    file(MAKE_DIRECTORY \"${printed}\")
    execute_process(COMMAND ${command} COMMAND gzip -9n
                    OUTPUT_FILE \"${printed}/${name}.gz\" COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${printed}/${name}.gz DESTINATION ${folder})
endfunction()

install(TARGETS recitar-cli)
recitar_printed(recitar-cli.1 ${CMAKE_INSTALL_MANDIR}/man1 "\"$<TARGET_FILE:recitar-cli>\" --manual")
recitar_printed(changelog ${CMAKE_INSTALL_DOCDIR} "cat \"${desktop}/changelog\"")
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES ${desktop}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})

if(TARGET recitar)
  install(TARGETS recitar)
  recitar_printed(recitar.1 ${CMAKE_INSTALL_MANDIR}/man1 "cat \"${desktop}/recitar.1\"")
  install(FILES ${desktop}/recitar.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
  install(FILES ${desktop}/org.recitar.Recitar.metainfo.xml
          DESTINATION ${CMAKE_INSTALL_DATADIR}/metainfo)
  install(FILES ${desktop}/recitar.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
  install(FILES ${desktop}/recitar.svg
          DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
endif()

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
set(config ${CMAKE_INSTALL_LIBDIR}/cmake/Recitar)
set_target_properties(recitar_analysis PROPERTIES EXPORT_NAME analysis)
install(TARGETS recitar_analysis EXPORT RecitarTargets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/recitar)
include(cmake/Headers.cmake)
install(EXPORT RecitarTargets NAMESPACE Recitar:: DESTINATION ${config})
# Every release keeps the interface of all before it.
write_basic_package_version_file(RecitarConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/RecitarConfig.cmake ${PROJECT_BINARY_DIR}/RecitarConfigVersion.cmake
        DESTINATION ${config})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME recitar)
set(CPACK_PACKAGE_CONTACT "The Recitar project <recitar@example.invalid>")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "workbench that recovers a singer from an old, noisy record")
set(CPACK_PACKAGE_DESCRIPTION "\
Recitar finds the pitch and voicing of a singer on a disc or cylinder, lets a
person correct them, and builds the voice again without the noise. It has a
window, recitar, and a command line, recitar-cli.")
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};${PROJECT_NAME};programs;/")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Qt loads its platform at run time, where dpkg-shlibdeps does not see it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, qt6-wayland, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, pipewire-pulse | pulseaudio, shared-mime-info, hicolor-icon-theme")
include(CPack)
