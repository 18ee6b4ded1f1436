# The bindings switch llama.cpp's `common` library on whatever their own features say. Nothing here links it.
set(LLAMA_BUILD_COMMON OFF CACHE BOOL "" FORCE)

# llama.cpp leaves these out when it is built for another system, or reproducibly. src/lib.rs checks for them.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
    foreach(instructions SSE42 AVX AVX2 BMI2 F16C FMA)
        set(GGML_${instructions} ON CACHE BOOL "" FORCE)
    endforeach()
endif()

if(MINGW)
    # GCC cannot align the stack for AVX on Windows, so no instruction may count on that.
    if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
        add_compile_options(-Wa,-muse-unaligned-vector-move)
    endif()
    # Older MinGW headers have these names only for a process. A thread's have the same layout and values.
    include(CheckSymbolExists)
    check_symbol_exists(THREAD_POWER_THROTTLING_CURRENT_VERSION windows.h HAS_THREAD_THROTTLING)
    if(NOT HAS_THREAD_THROTTLING)
        foreach(name STATE CURRENT_VERSION EXECUTION_SPEED)
            add_compile_definitions(THREAD_POWER_THROTTLING_${name}=PROCESS_POWER_THROTTLING_${name})
        endforeach()
    endif()
    # ggml drops the usual `lib` from its libraries' names here, and the bindings then do not find them.
    cmake_language(DEFER CALL set_target_properties ggml ggml-base ggml-cpu PROPERTIES PREFIX lib)
endif()

# llama.cpp spends its time in ggml's kernels, in sampling and in tokenising. The rest describes models or keeps
# books, and optimising it fully would take minutes of a build for no gain.
function(optimise_only_what_is_hot)
    set(source "${CMAKE_SOURCE_DIR}/src")
    file(GLOB hot "${source}/llama-grammar.cpp" "${source}/llama-sampler.cpp" "${source}/llama-vocab.cpp"
        "${source}/unicode.cpp")
    file(GLOB warm "${source}/llama-batch.cpp" "${source}/llama-context.cpp" "${source}/llama-graph.cpp"
        "${source}/llama-impl.cpp" "${source}/llama-kv-cache.cpp" "${source}/llama-kv-cache-iswa.cpp"
        "${source}/llama-memory-recurrent.cpp" "${source}/llama-model-loader.cpp" "${source}/llama.cpp")
    target_compile_options(llama PRIVATE -O0)
    # Reading the headers is most of the work on these, so they are compiled several at a time, as the models are.
    file(GLOB cold "${source}/llama-adapter.cpp" "${source}/llama-cparams.cpp" "${source}/llama-hparams.cpp"
        "${source}/llama-io.cpp" "${source}/llama-kv-cache-dsa*.cpp" "${source}/llama-kv-cache-msa.cpp"
        "${source}/llama-memory.cpp" "${source}/llama-memory-hybrid*.cpp" "${source}/llama-model-saver.cpp")
    set_source_files_properties(${cold} TARGET_DIRECTORY llama PROPERTIES SKIP_UNITY_BUILD_INCLUSION OFF)
    set_source_files_properties(${warm} TARGET_DIRECTORY llama PROPERTIES COMPILE_OPTIONS -O1)
    set_source_files_properties(${hot} TARGET_DIRECTORY llama PROPERTIES COMPILE_OPTIONS -O2)
    # These split work among several devices, or train a model.
    file(GLOB unused "${CMAKE_SOURCE_DIR}/ggml/src/ggml-backend-meta.cpp" "${CMAKE_SOURCE_DIR}/ggml/src/ggml-opt.cpp")
    set_source_files_properties(${unused} TARGET_DIRECTORY ggml-base PROPERTIES COMPILE_OPTIONS -O0)
endfunction()

if(NOT MSVC AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.19)
    cmake_language(DEFER CALL optimise_only_what_is_hot)
endif()
