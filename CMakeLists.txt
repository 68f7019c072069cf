cmake_minimum_required(VERSION 3.20)
project(urm-spec VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Runs URM programs speculatively, and certifies each run in LLFP")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

option(BUILD_TESTING "Build the tests (Catch2, RapidCheck)" ON)
option(URM_SPEC_BENCHMARKS "Build the benchmarks (Google Benchmark)" OFF)
option(URM_SPEC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(URM_SPEC_FUZZ "Build the libFuzzer targets (clang)" OFF)
option(URM_SPEC_BY_FOLDER "Compile the files of a folder as one" ON)
option(URM_SPEC_WERROR "Treat warnings as errors" OFF)

add_compile_options(-Wall -Wextra -Wshadow -Wconversion $<$<BOOL:${URM_SPEC_WERROR}>:-Werror>)
# The libraries can go into a plug-in. Their functions may still be inlined into each other.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options($<$<PLATFORM_ID:Linux>:-fno-semantic-interposition>)

if(URM_SPEC_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -O1 -g1 -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS
                      $<$<BOOL:${URM_SPEC_FUZZ}>:-fsanitize=fuzzer-no-link>)
  add_compile_definitions(URM_SPEC_SANITIZE)
  add_link_options(${sanitizers})
endif()

include(GNUInstallDirs)
include(cmake/layers.cmake)
if(EMSCRIPTEN)
  include(cmake/wasm.cmake)
else()
  include(cmake/dependencies.cmake)
  find_package(CLI11 REQUIRED)
  find_package(nlohmann_json REQUIRED)
  pkg_check_modules(EDIT REQUIRED IMPORTED_TARGET libedit)
endif()

# What every reader shares: decoding, limits, and errors that name a place.
add_layer(input FILES input/* PRIVATE fmt::fmt PkgConfig::ZSTD)

# Threads, tasks and child processes, and the one file that knows the operating system.
if(EMSCRIPTEN)
  set(other_systems "(linux|threads|child)\\.cpp")
elseif(CMAKE_SYSTEM_NAME STREQUAL Linux)
  set(other_systems "(posix|wasm)")
else()
  set(other_systems "(linux|wasm)")
endif()
add_layer(host FILES host/* host/wasm/* EXCEPT "^host/${other_systems}"
          PUBLIC input TBB::tbb Threads::Threads)
# A test has the linker take the other system's file for this one's.
set_target_properties(host PROPERTIES UNITY_BUILD OFF)

add_layer(llfp FILES llfp/* llfp/kernel/*
          PUBLIC input host PkgConfig::GMP PRIVATE fmt::fmt)
# Only the command `check` links this, so no certificate passes through it.
add_layer(elaborate FILES llfp/elaborate/* PUBLIC llfp PRIVATE fmt::fmt)

# Programs and their reader stand apart from the engines, so that a verifier links no engine.
add_layer(urm-program
          FILES urm/program.* urm/reader.hpp urm/budget.* urm/source_map.* urm/reader/*
                urm/formula/* urm/languages/*
          PUBLIC input PkgConfig::GMP PRIVATE fmt::fmt PkgConfig::UTF8PROC)
add_layer(convert FILES urm/convert/* PUBLIC urm-program PRIVATE fmt::fmt)
embed(convert urm/convert/*.urm)
add_layer(engines FILES urm/* urm/engine/* urm/predictors/* urm/lab/*
          EXCEPT "^urm/(program|reader|budget|source_map)\\." PUBLIC urm-program host PRIVATE fmt::fmt)
# A loop of a few instructions runs at half speed if it straddles two of the processor's fetches.
target_compile_options(engines PRIVATE -falign-functions=64 -falign-loops=64)

# All that searches. None of it is trusted.
add_layer(algebra FILES algebra/* algebra/arithmetic/* PUBLIC engines PRIVATE fmt::fmt)
add_layer(loops FILES loops/* loops/*/* PUBLIC algebra PRIVATE fmt::fmt)
# It has urm::run, and so is what others link for that.
set_target_properties(loops PROPERTIES EXPORT_NAME urm)
add_layer(debugger FILES urm/debug/* PUBLIC loops PRIVATE fmt::fmt)

add_layer(verifier FILES certify/claim.hpp certify/verify.hpp certify/trusted/*
          PUBLIC llfp urm-program PRIVATE fmt::fmt)
embed(verifier certify/trusted/*.llfp)
add_layer(certify FILES certify/* certify/emit/* certify/arguments/* certify/export/*
          EXCEPT "^certify/(claim|verify)\\." PUBLIC verifier loops PRIVATE fmt::fmt)
embed(certify certify/arguments/*.llfp)
set(coq-modules Machine Locks Syntax Meaning Signature Claims Clock Counters Oracles)
set(coq-arithmetic Formulas Arithmetic Families Polynomials Functions Costs)
foreach(list coq-modules coq-arithmetic)
  list(TRANSFORM ${list} REPLACE ".+" "certify/coq/\\0.v")
  embed_list(certify ${list} ${${list}})
endforeach()

add_layer(cli-base FILES cli/base/*
          PUBLIC verifier fmt::fmt nlohmann_json::nlohmann_json PRIVATE CLI11::CLI11)
target_compile_definitions(cli-base PRIVATE URM_SPEC_VERSION="${PROJECT_VERSION}")
add_layer(cli FILES cli/*/* EXCEPT "^cli/base/"
          PUBLIC cli-base certify convert debugger elaborate PRIVATE PkgConfig::EDIT PkgConfig::ZSTD)
embed(cli cli/report/*.html cli/report/*.css cli/report/*.js)

# The headers that most folders need are read once. Code that is never hot is optimised less.
if(URM_SPEC_BY_FOLDER)
  set(headers <algorithm> <array> <atomic> <chrono> <deque> <filesystem> <functional> <map> <memory>
              <mutex> <optional> <set> <span> <unordered_map> <unordered_set> <gmpxx.h> <fmt/format.h>)
  target_precompile_headers(llfp PRIVATE ${headers})
  target_precompile_headers(engines PRIVATE ${headers})  # Its flags differ, which clang minds.
  foreach(layer elaborate urm-program convert algebra loops debugger verifier certify)
    target_precompile_headers(${layer} REUSE_FROM llfp)
  endforeach()
  target_precompile_headers(cli PRIVATE <filesystem> <set> <gmpxx.h> <fmt/format.h> <nlohmann/json.hpp>)
endif()
foreach(layer cli-base cli convert)
  target_compile_options(${layer} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

add_executable(urm-spec cli/urm_spec.cpp)
target_link_libraries(urm-spec PRIVATE cli)
if(EMSCRIPTEN)
  include(packaging/wasm/products.cmake)
  return()
endif()
add_executable(urm-verify cli/urm_verify.cpp)
target_link_libraries(urm-verify PRIVATE cli-base)

include(cmake/playground.cmake)
include(packaging/install.cmake)

if(BUILD_TESTING OR URM_SPEC_FUZZ)
  add_subdirectory(fuzz)
endif()
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
if(URM_SPEC_BENCHMARKS)
  add_subdirectory(bench)
endif()
