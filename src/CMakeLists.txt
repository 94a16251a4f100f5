add_subdirectory(core)
add_subdirectory(cluster)
add_subdirectory(solve)
add_subdirectory(tune)
add_subdirectory(smooth)
add_subdirectory(study)
add_subdirectory(io)

# The public library: every module, seen through include/ alone.
add_library(marzipan_library INTERFACE)
add_library(marzipan::marzipan ALIAS marzipan_library)
target_include_directories(marzipan_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(marzipan_library INTERFACE cxx_std_20)
target_link_libraries(marzipan_library INTERFACE $<LINK_ONLY:marzipan_study> $<LINK_ONLY:marzipan_io>)
