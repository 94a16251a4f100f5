cmake_minimum_required(VERSION 3.25)
project(marzipan VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Fast smoothing of mortality surfaces")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)  # the modules also make up the shared library
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)  # for a cluster's own MPI, PETSc and HDF5
set(CMAKE_BUILD_RPATH ${PROJECT_BINARY_DIR})
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)  # so that under make, one module need not wait for another
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(MARZIPAN_WERROR "Treat warnings in the source as errors" OFF)
option(MARZIPAN_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(MARZIPAN_PACKAGES_ONLY "Leave out the program, as the R and Python installers do" OFF)
option(MARZIPAN_UNITY "Compile a module's files together; OFF rebuilds one edited file sooner" ON)
option(MARZIPAN_WITH_MPI "Run on several ranks" ON)
option(MARZIPAN_WITH_PETSC "Build the solvers petsc and admm" ON)
option(MARZIPAN_WITH_HDF5 "Read and write HDF5 files" ON)
add_compile_definitions(MARZIPAN_WITH_MPI=$<BOOL:${MARZIPAN_WITH_MPI}>
  MARZIPAN_WITH_PETSC=$<BOOL:${MARZIPAN_WITH_PETSC}> MARZIPAN_WITH_HDF5=$<BOOL:${MARZIPAN_WITH_HDF5}>)

include(GNUInstallDirs)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(fmt REQUIRED)
if(MARZIPAN_WITH_MPI OR MARZIPAN_WITH_PETSC)
  find_package(MPI REQUIRED COMPONENTS C)
endif()

function(marzipan_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${MARZIPAN_WERROR}>:-Werror>)
endfunction()

# Most of a small file's time goes on its headers and their templates, so this halves a first build.
# The price is that a private name may stand in only one file of a module.
function(marzipan_unity target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MARZIPAN_UNITY} UNITY_BUILD_BATCH_SIZE 14)
endfunction()

# One static library for each folder of src/. USES names all that it may depend on.
function(marzipan_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES")
  add_library(marzipan_${name} STATIC ${arg_SOURCES})
  target_include_directories(marzipan_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
  target_link_libraries(marzipan_${name} PUBLIC ${arg_USES})
  target_compile_options(marzipan_${name} PRIVATE -fno-semantic-interposition)
  marzipan_warnings(marzipan_${name})
  marzipan_unity(marzipan_${name})
endfunction()

# For code that runs for milliseconds, and takes twice as long to compile at full optimisation.
function(marzipan_seldom_run target)
  target_compile_options(${target} PRIVATE -O1)
endfunction()

add_subdirectory(src)
add_subdirectory(apps/python)
if(NOT SKBUILD)  # which pip sets
  add_subdirectory(apps/r)
endif()
if(MARZIPAN_PACKAGES_ONLY)
  return()
endif()
add_subdirectory(apps/marzipan)
add_subdirectory(apps/manual)
add_subdirectory(apps/bench)

# All that is installed.
add_custom_target(product)
add_dependencies(product marzipan marzipan_library manual)
include(jobs/package.cmake)

if(MARZIPAN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
