# llama.cpp spends its time in ggml's kernels, in sampling and in tokenising. The rest only describes models, and
# optimising it fully would take minutes of a build for no gain.
function(optimise_only_what_is_hot)
    set(hot llama-grammar.cpp llama-sampler.cpp llama-vocab.cpp unicode.cpp)
    list(TRANSFORM hot PREPEND "${CMAKE_SOURCE_DIR}/src/")
    target_compile_options(llama PRIVATE -O1)
    set_source_files_properties(${hot} TARGET_DIRECTORY llama PROPERTIES COMPILE_OPTIONS -O2)
endfunction()

if(NOT MSVC AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.19)
    cmake_language(DEFER CALL optimise_only_what_is_hot)
endif()
