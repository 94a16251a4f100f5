find_package(CLI11 REQUIRED)

# The commands and what they share. It is a library so that the manual and the benchmark can reach it.
add_library(marzipan_cli STATIC
  files.cpp forecast.cpp surfaces.cpp sweep.cpp tables.cpp
  console.cpp dispatch.cpp petsc_options.cpp progress.cpp request.cpp)
target_include_directories(marzipan_cli PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(marzipan_cli PUBLIC marzipan_study PRIVATE CLI11::CLI11)
marzipan_warnings(marzipan_cli)
marzipan_seldom_run(marzipan_cli)
marzipan_unity(marzipan_cli)

add_executable(marzipan errand.cpp main.cpp startup.cpp)
target_link_libraries(marzipan PRIVATE marzipan_cli)
marzipan_warnings(marzipan)

# The run path leads to the PETSc module, wherever the prefix is moved.
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(marzipan PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH $ORIGIN/${to_libraries}/marzipan)
install(TARGETS marzipan)
