# The build by Emscripten, in the place of dependencies.cmake. The layers are compiled once, and
# packaging/wasm/products.cmake links them twice: for the page, and for Node.
set(URM_SPEC_WASM_LIBRARIES "" CACHE PATH "Where ./dev has built GMP, zstd and utf8proc")

set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
# Warnings are left to the native builds.
add_compile_options(-w -sMEMORY64=2 -fwasm-exceptions -include${PROJECT_SOURCE_DIR}/host/wasm/prelude.hpp)
add_link_options(-sMEMORY64=2 -fwasm-exceptions)
add_compile_definitions(FMT_HEADER_ONLY URM_SPEC_SERVER_FOLDER="")
include_directories(SYSTEM ${URM_SPEC_WASM_LIBRARIES}/include)

foreach(library Threads::Threads TBB::tbb fmt::fmt CLI11::CLI11 nlohmann_json::nlohmann_json
                PkgConfig::EDIT PkgConfig::GMP PkgConfig::ZSTD PkgConfig::UTF8PROC)
  add_library(${library} INTERFACE IMPORTED)
endforeach()
foreach(library GMP ZSTD UTF8PROC)
  string(TOLOWER ${library} name)
  target_link_libraries(PkgConfig::${library} INTERFACE ${URM_SPEC_WASM_LIBRARIES}/lib/lib${name}.a)
endforeach()
