if(NOT TARGET marzipan_r OR NOT MARZIPAN_WITH_HDF5)
  return()
endif()

# On a busy machine, threads that spin while they wait make small fits many times slower.
set(environment R_LIBS=${PROJECT_BINARY_DIR}/r MARZIPAN_PROGRAM=$<TARGET_FILE:marzipan> OMP_WAIT_POLICY=passive)

function(marzipan_r_test name filter)
  add_test(NAME ${name} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} COMMAND ${MARZIPAN_RSCRIPT} --vanilla -e
    "testthat::test_dir('.', reporter = 'check', package = 'marzipan', load_package = 'installed', ${filter})")
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment};${ARGN}" TIMEOUT 900)
endfunction()

marzipan_r_test(r "filter = 'languages', invert = TRUE")
if(TARGET marzipan_python)
  marzipan_r_test(languages "filter = 'languages'"
    PYTHONPATH=${PROJECT_BINARY_DIR}/python MARZIPAN_PYTHON=${Python_EXECUTABLE})
endif()
