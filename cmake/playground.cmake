# The playground's server. It is a program of its own, because cpp-httplib loads libraries that would
# slow the start of every run. Without that or CodeMirror 5, all else is still built.
pkg_check_modules(HTTPLIB QUIET IMPORTED_TARGET cpp-httplib)
if(HTTPLIB_FOUND)
  set(httplib PkgConfig::HTTPLIB)
else()
  find_package(httplib QUIET)
  set(httplib httplib::httplib)
endif()
# Not every copy tells its version, so the newest thing that the server needs is tried.
if(TARGET ${httplib} AND NOT URM_SPEC_HTTPLIB_WORKS)
  unset(URM_SPEC_HTTPLIB_WORKS CACHE)
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_LIBRARIES ${httplib})
  check_cxx_source_compiles("#include <httplib.h>
    int main() { return httplib::Request().local_addr.empty(); }" URM_SPEC_HTTPLIB_WORKS)
  unset(CMAKE_REQUIRED_LIBRARIES)
endif()
find_path(URM_SPEC_CODEMIRROR lib/codemirror.js PATHS /usr/share/javascript/codemirror
          DOC "The folder of CodeMirror 5")

file(RELATIVE_PATH server_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR})
set_source_files_properties(cli/commands/serve.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_DEFINITIONS "URM_SPEC_SERVER_FOLDER=\"${server_folder}/urm-spec\"")

if(NOT TARGET ${httplib} OR NOT URM_SPEC_HTTPLIB_WORKS OR NOT URM_SPEC_CODEMIRROR)
  message(WARNING "`urm-spec serve` is left out, since it needs cpp-httplib 0.11.4 or later "
                  "and CodeMirror 5.")
  return()
endif()

set(server urm-serve)
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} cli/serve/server/*.cpp)
add_executable(urm-serve ${sources} cli/serve/settings.cpp)
compile_by_folder(urm-serve)
file(GLOB headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} cli/serve/server/*.hpp)
show_headers(urm-serve PRIVATE ${headers} cli/serve/settings.hpp)
target_link_libraries(urm-serve PRIVATE cli-base ${httplib})
target_compile_options(urm-serve PRIVATE $<$<CONFIG:Release>:-Og>)
add_dependencies(urm-spec urm-serve)

file(GLOB page CONFIGURE_DEPENDS cli/serve/page/* cli/report/theme.css)
embed_list(urm-serve page ${page} ${URM_SPEC_CODEMIRROR}/lib/codemirror.js
           ${URM_SPEC_CODEMIRROR}/lib/codemirror.css)
file(GLOB examples CONFIGURE_DEPENDS programs/*.urm programs/exercises/*.urm)
embed_list(urm-serve examples ${examples})
