find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# What the commands share. It is a library so that tests can reach it.
add_library(marzipan_cli STATIC
  console.cpp dispatch.cpp graduation_output.cpp input.cpp json.cpp layout.cpp model.cpp
  one_table.cpp output.cpp petsc_options.cpp progress.cpp stop.cpp study_input.cpp
  study_summary.cpp summary.cpp values.cpp)
target_include_directories(marzipan_cli PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(marzipan_cli
  PUBLIC marzipan_study marzipan_graduate marzipan_io
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
marzipan_warnings(marzipan_cli)

# These run for microseconds, and take twice as long to compile at full optimisation.
set_source_files_properties(dispatch.cpp graduation_output.cpp json.cpp
  PROPERTIES COMPILE_OPTIONS -O1)

add_executable(marzipan main.cpp startup.cpp
  bias.cpp cv.cpp export.cpp graduate.cpp import.cpp info.cpp lifetable.cpp simulate.cpp smooth.cpp
  sweep.cpp)
target_link_libraries(marzipan PRIVATE marzipan_cli)
set_target_properties(marzipan PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
marzipan_warnings(marzipan)
