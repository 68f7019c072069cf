find_package(Catch2 REQUIRED)
find_package(rapidcheck REQUIRED)

# Test code gains little from the optimiser, and compiles much faster without it.
add_compile_options(-O0 -Wno-conversion)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test-support STATIC ${sources})
compile_by_folder(test-support)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(test-support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test-support PUBLIC Catch2::Catch2 rapidcheck cli)
target_compile_definitions(test-support PRIVATE
  PROJECT_FOLDER="${PROJECT_SOURCE_DIR}" BUILD_FOLDER="${PROJECT_BINARY_DIR}")

# urm-spec with a fault put into its engine or its emitter.
add_executable(faulty-urm-spec faulty_urm_spec.cpp)
target_link_libraries(faulty-urm-spec PRIVATE cli)

# urm-spec as it is built where there is only POSIX: the linker takes that file for the library's.
add_executable(posix-urm-spec ../cli/urm_spec.cpp ../host/posix.cpp)
target_link_libraries(posix-urm-spec PRIVATE cli)

# A shared object with the libraries in it.
add_library(plug-in MODULE install/plug-in/plug_in.cpp)
target_link_libraries(plug-in PRIVATE certify)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
if(NOT server)
  list(FILTER sources EXCLUDE REGEX ^playground/)
endif()
add_executable(unit-tests ${sources})
compile_by_folder(unit-tests)
target_link_libraries(unit-tests PRIVATE test-support $<$<BOOL:${server}>:${httplib}>)
target_precompile_headers(unit-tests PRIVATE support/catch.hpp <gmpxx.h> <fmt/format.h>)
add_dependencies(unit-tests urm-spec urm-verify faulty-urm-spec posix-urm-spec plug-in manuals)
list(JOIN sanitizers " " flags)
target_compile_definitions(unit-tests PRIVATE COMPILER="${CMAKE_CXX_COMPILER}" SANITIZERS="${flags}")

# The test of the installed copy builds this for itself. Here the linter can see it too.
add_library(outside OBJECT EXCLUDE_FROM_ALL install/outside/outside.cpp)
target_link_libraries(outside PRIVATE certify)

# One CTest test a file, without its hidden cases. A file that needs something which is absent reports a skip.
foreach(source IN LISTS sources)
  get_filename_component(stem ${source} NAME_WE)
  string(REPLACE "_test.cpp" "" name ${source})
  add_test(NAME ${name} COMMAND unit-tests --filenames-as-tags "[#${stem}]~[.]"
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900
                       FAIL_REGULAR_EXPRESSION "No test cases matched|No tests ran")
endforeach()
