find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# The commands and what they share. It is a library so that the manual and the tests can reach it.
add_library(marzipan_cli STATIC
  bias.cpp cv.cpp export.cpp graduate.cpp import.cpp info.cpp lifetable.cpp report.cpp simulate.cpp
  smooth.cpp sweep.cpp
  commands.cpp console.cpp dispatch.cpp graduation_output.cpp input.cpp json.cpp layout.cpp
  life_intervals.cpp model.cpp one_table.cpp output.cpp petsc_options.cpp progress.cpp stop.cpp
  study_input.cpp study_summary.cpp summary.cpp values.cpp)
target_include_directories(marzipan_cli PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(marzipan_cli
  PUBLIC marzipan_report
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
marzipan_warnings(marzipan_cli)

# These run for microseconds, and take twice as long to compile at full optimisation.
set_source_files_properties(dispatch.cpp graduation_output.cpp json.cpp
  PROPERTIES COMPILE_OPTIONS -O1)

add_executable(marzipan main.cpp startup.cpp)
target_link_libraries(marzipan PRIVATE marzipan_cli)
marzipan_warnings(marzipan)

# The run path leads to the PETSc module, wherever the prefix is moved.
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(marzipan PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH $ORIGIN/${to_libraries}/marzipan)
install(TARGETS marzipan)
