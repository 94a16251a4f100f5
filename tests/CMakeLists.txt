find_package(doctest REQUIRED)

add_library(marzipan_test_main STATIC support/main.cpp)
target_include_directories(marzipan_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(marzipan_test_main PUBLIC doctest::doctest)
target_compile_definitions(marzipan_test_main PUBLIC
  MARZIPAN_SOURCE_DIR="${PROJECT_SOURCE_DIR}" DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# One test program for each folder. With REAL_DATA, its cases in TEST_SUITE("real-data") become a
# second test with that label, which is skipped where ../shared is absent.
function(marzipan_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "REAL_DATA" "" "SOURCES;USES")
  add_executable(test_${name} ${arg_SOURCES})
  target_link_libraries(test_${name} PRIVATE marzipan_test_main ${arg_USES})
  target_compile_options(test_${name} PRIVATE -O1)  # the tests' own code is not the hot path
  add_test(NAME ${name} COMMAND test_${name} --test-suite-exclude=real-data)
  if(arg_REAL_DATA)
    add_test(NAME ${name}.real-data COMMAND test_${name} --test-suite=real-data)
    set_tests_properties(${name}.real-data PROPERTIES LABELS real-data SKIP_RETURN_CODE 77)
  endif()
endfunction()

set(MARZIPAN_MPI_TIMEOUT 1200 CACHE STRING "Seconds after which a test on several ranks counts as hung")

if(LINUX AND MARZIPAN_WITH_MPI)
  add_library(marzipan_test_nap MODULE support/nap.cpp)
  set(napping LD_PRELOAD=$<TARGET_FILE:marzipan_test_nap> ASAN_OPTIONS=verify_asan_link_order=0)
endif()

# Open MPI would refuse to run as root, or more ranks than there are cores, and MPICH would spin.
# Open MPI also leaks from plug-ins that it has unloaded, which a sanitizer's suppressions cannot name.
set(marzipan_mpi_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  OMPI_MCA_hwloc_base_binding_policy=none MPIR_CVAR_CH4_PROGRESS_THROTTLE=1
  MPIR_CVAR_CH4_PROGRESS_THROTTLE_NO_PROGRESS_COUNT=10 LSAN_OPTIONS=detect_leaks=0 ${napping})

# Runs a test program, whose every rank runs every case, under mpirun on 2 and on 3 ranks.
function(marzipan_test_on_ranks name)
  if(NOT MARZIPAN_WITH_MPI)
    return()
  endif()
  foreach(ranks 2 3)
    add_test(NAME ${name}.${ranks}-ranks COMMAND ${MPIEXEC_EXECUTABLE} -n ${ranks} $<TARGET_FILE:test_${name}> ${ARGN})
    set_tests_properties(${name}.${ranks}-ranks PROPERTIES
      ENVIRONMENT "${marzipan_mpi_environment}" LABELS mpi TIMEOUT ${MARZIPAN_MPI_TIMEOUT})
  endforeach()
endfunction()

add_subdirectory(core)
add_subdirectory(cluster)
add_subdirectory(algebra)
add_subdirectory(solve)
add_subdirectory(tune)
add_subdirectory(smooth)
add_subdirectory(forecast)
add_subdirectory(graduate)
add_subdirectory(lifetable)
add_subdirectory(simulate)
add_subdirectory(study)
add_subdirectory(io)
add_subdirectory(fuzz)
add_subdirectory(program)
add_subdirectory(manual)
add_subdirectory(report)
add_subdirectory(library)
add_subdirectory(host)
add_subdirectory(python)
add_subdirectory(r)
if(MARZIPAN_WITH_HDF5)
  add_subdirectory(bench)
endif()
