# find_package(urm-spec) gives the libraries urm-spec::urm, urm-spec::llfp and urm-spec::certify.
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/urm-spec-targets.cmake)
