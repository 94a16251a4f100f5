# A module with sanitizers cannot be loaded by a Python without them.
if(NOT TARGET marzipan_python OR NOT MARZIPAN_WITH_HDF5 OR CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  return()
endif()

add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR})
# Threads that spin as they wait would slow the tests severalfold on a busy machine.
set_tests_properties(python PROPERTIES TIMEOUT 600
  ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;MARZIPAN=$<TARGET_FILE:marzipan>;MPLBACKEND=agg;OMP_WAIT_POLICY=passive;OPENBLAS_THREAD_TIMEOUT=4")
