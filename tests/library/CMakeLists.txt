marzipan_test(library SOURCES guest_test.cpp library_test.cpp
  USES marzipan::marzipan OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS})

# The example is built twice: here, for the linters, and by the test below, against an installation.
add_subdirectory(${PROJECT_SOURCE_DIR}/apps/example example)
marzipan_warnings(example)

if(NOT MARZIPAN_WITH_HDF5 OR NOT MARZIPAN_WITH_PETSC)
  return()
endif()
add_test(NAME install COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/install_test.sh ${PROJECT_BINARY_DIR})
set_tests_properties(install PROPERTIES ENVIRONMENT
  "${marzipan_mpi_environment};CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=${CMAKE_CXX_FLAGS}")
