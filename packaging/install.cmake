# What `cmake --install` and the .deb hold.
include(CMakePackageConfigHelpers)

install(TARGETS urm-spec urm-verify)
if(server)
  install(TARGETS ${server} DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/urm-spec)
endif()
foreach(program urm-spec urm-verify ${server})
  target_link_options(${program} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:-z,now>)
endforeach()

# The libraries urm, llfp and certify, and the parts that they are made of.
install(TARGETS loops llfp certify input host urm-program engines algebra verifier EXPORT libraries)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/urm-spec)
install(EXPORT libraries NAMESPACE urm-spec:: FILE urm-spec-targets.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(urm-spec-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES packaging/urm-spec-config.cmake cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/urm-spec-config-version.cmake DESTINATION ${package_folder})

# Whatever these headers offer has to keep working in every later release, so they are few.
foreach(header input/error input/limits input/source llfp/check llfp/stack urm/program urm/reader
               urm/run urm/speculation certify/claim certify/run certify/verify)
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES ${header}.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/urm-spec/${folder})
endforeach()

set(manuals ${PROJECT_BINARY_DIR}/urm-spec.1 ${PROJECT_BINARY_DIR}/urm-verify.1)
add_custom_command(OUTPUT ${manuals}
  COMMAND ${PROJECT_SOURCE_DIR}/packaging/write-manuals ${PROJECT_BINARY_DIR}
  DEPENDS urm-spec urm-verify packaging/write-manuals packaging/help-to-roff.awk VERBATIM)
add_custom_target(manuals ALL DEPENDS ${manuals})
install(FILES ${manuals} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

foreach(program urm-spec urm-verify)
  install(FILES packaging/completion.bash RENAME ${program}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()
install(DIRECTORY programs DESTINATION ${CMAKE_INSTALL_DATADIR}/urm-spec USE_SOURCE_PERMISSIONS)
install(FILES certify/trusted/urm.llfp certify/trusted/arithmetic.llfp certify/trusted/recursion.llfp
        DESTINATION ${CMAKE_INSTALL_DATADIR}/urm-spec)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The urm-spec authors" CACHE STRING "The maintainer: Name <address>")
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/packaging/debian.cmake)
set(CPACK_PACKAGE_DESCRIPTION
    "urm-spec runs programs for Cutland's Unlimited Register Machine the way a\nprocessor would, \
and proves each run in the logical framework LLFP.\nurm-verify checks such proofs.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS graphviz)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "coq, parallel, pkg-config, libtbb-dev, libfmt-dev, libgmp-dev, libzstd-dev, libutf8proc-dev")
include(CPack)
