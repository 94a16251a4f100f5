marzipan_test(solve
  SOURCES costs_test.cpp gaussian_test.cpp optima_test.cpp lanes_test.cpp split_test.cpp threads_test.cpp
  USES marzipan_algebra marzipan_solve marzipan_cluster)
set_tests_properties(solve PROPERTIES ENVIRONMENT "${marzipan_mpi_environment}")  # PETSc starts MPI
marzipan_test_on_ranks(solve --source-file-exclude=*lanes_test.cpp,*threads_test.cpp)
