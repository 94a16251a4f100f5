find_package(nlohmann_json REQUIRED)

add_library(marzipan_test_program STATIC program.cpp studies.cpp)
target_link_libraries(marzipan_test_program
  PUBLIC marzipan_test_main marzipan_cli nlohmann_json::nlohmann_json)
target_compile_definitions(marzipan_test_program PRIVATE
  MARZIPAN_PROGRAM="$<TARGET_FILE:marzipan>" MARZIPAN_MPIEXEC="${MPIEXEC_EXECUTABLE}")
add_dependencies(marzipan_test_program marzipan)

marzipan_test(program REAL_DATA
  SOURCES bad_input_test.cpp json_test.cpp messages_test.cpp tables_test.cpp cubes_test.cpp
          graduation_test.cpp intervals_test.cpp journal_test.cpp memory_test.cpp report_test.cpp
          safeguards_test.cpp simulation_test.cpp sweep_test.cpp text_test.cpp
  USES marzipan_test_program)

if(NOT MARZIPAN_WITH_MPI OR NOT MARZIPAN_WITH_PETSC OR NOT MARZIPAN_WITH_HDF5)
  marzipan_test(without SOURCES without_test.cpp USES marzipan_test_program)
  return()
endif()

marzipan_test(mpirun SOURCES launch_test.cpp ranks_test.cpp solvers_test.cpp without_test.cpp USES marzipan_test_program)
set_tests_properties(mpirun PROPERTIES
  ENVIRONMENT "${marzipan_mpi_environment}" LABELS mpi TIMEOUT ${MARZIPAN_MPI_TIMEOUT})
