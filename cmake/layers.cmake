# Compiles the files of each folder as one, so that their headers are read and linted once. Names
# that are private to a file must therefore differ within its folder.
function(compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${URM_SPEC_BY_FOLDER} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(folder ${folder} NAME)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()

# Lets `target` include these headers by their paths from the root of the project. Its include path
# is not that root, but a folder of links to just these.
function(show_headers target scope)
  set(view ${PROJECT_BINARY_DIR}/layers/${target})
  file(REMOVE_RECURSE ${view})
  foreach(header IN LISTS ARGN)
    get_filename_component(folder ${view}/${header} DIRECTORY)
    file(MAKE_DIRECTORY ${folder})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${header} ${view}/${header} SYMBOLIC)
  endforeach()
  target_include_directories(${target} ${scope} $<BUILD_INTERFACE:${view}>)
endfunction()

# A library that can include the headers among its own FILES and those of the libraries it links,
# and no other, even of the same folder.
function(add_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 LAYER "" "EXCEPT" "FILES;PUBLIC;PRIVATE")
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${LAYER_FILES})
  if(LAYER_EXCEPT)
    list(FILTER files EXCLUDE REGEX ${LAYER_EXCEPT})
  endif()
  set(sources ${files})
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  list(FILTER files INCLUDE REGEX "\\.hpp$")
  add_library(${name} STATIC ${sources})
  set_target_properties(${name} PROPERTIES OUTPUT_NAME urm-spec-${name})
  compile_by_folder(${name})
  target_compile_features(${name} PUBLIC cxx_std_20)
  show_headers(${name} PUBLIC ${files})
  target_include_directories(${name} PUBLIC $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/urm-spec>)
  target_link_libraries(${name} PUBLIC ${LAYER_PUBLIC} PRIVATE ${LAYER_PRIVATE})
endfunction()

# Lets `target` have some files as a list of {name, text}, by #include "<list>.inc".
function(embed_list target list)
  set(text "")
  foreach(file IN LISTS ARGN)
    get_filename_component(name ${file} NAME)
    string(APPEND text "{\"${name}\",\n#include \"${name}.inc\"\n},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/${list}.inc CONTENT "@text@" @ONLY)
  embed(${target} ${ARGN})
endfunction()

# Lets `target` have the text of each file as a string literal, by #include "<its name>.inc".
function(embed target)
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  foreach(file IN LISTS files)
    get_filename_component(name ${file} NAME)
    file(READ ${file} text)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/${name}.inc
         CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  target_include_directories(${target} PRIVATE ${PROJECT_BINARY_DIR}/embedded)
endfunction()
