find_package(Boost REQUIRED)

marzipan_module(simulate SOURCES heligman_pollard.cpp simulate.cpp split.cpp USES marzipan_core)
target_link_libraries(marzipan_simulate PRIVATE Boost::headers)
target_compile_options(marzipan_simulate PRIVATE -ffp-contract=off)  # one seed, one surface
