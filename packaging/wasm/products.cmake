# The two WebAssembly modules, each with the script that loads it. ./dev packs them.
add_executable(urm-job cli/urm_job.cpp)
target_link_libraries(urm-job PRIVATE cli)

# The stack lies lowest in memory, so that it cannot grow into anything else.
function(link_module target stack_megabytes)
  math(EXPR stack "${stack_megabytes} << 20")
  target_link_options(${target} PRIVATE -sEXPORT_ES6 -sALLOW_MEMORY_GROWTH -Wno-version-check
    -sDYNAMIC_EXECUTION=0 -sSTACK_SIZE=${stack} LINKER:--stack-first ${ARGN})
endfunction()

link_module(urm-job 16 --no-entry -sENVIRONMENT=worker
            -sEXPORTED_FUNCTIONS=_room_for_request,_answer_request -sEXPORTED_RUNTIME_METHODS=ccall,HEAPU8)
link_module(urm-spec 128 -sENVIRONMENT=node -sNODERAWFS -sEXIT_RUNTIME -sINVOKE_RUN=0
            -sEXPORTED_FUNCTIONS=_main,_raise -sEXPORTED_RUNTIME_METHODS=callMain,ENV,FS,ERRNO_CODES)
file(CONFIGURE OUTPUT version CONTENT ${PROJECT_VERSION})
