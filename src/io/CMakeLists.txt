find_package(Boost REQUIRED)
find_package(nlohmann_json REQUIRED)

# The MPI flavour, because PETSc links that one and a program can hold only one.
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C HL)
add_library(marzipan_hdf5 INTERFACE)
target_include_directories(marzipan_hdf5 SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS})

# Debian's shared HDF5 loads curl and some thirty more libraries at every start of the program, which
# takes longer than reading a country. Its archives need none of them, so they are used where present.
foreach(library IN LISTS HDF5_HL_LIBRARIES HDF5_LIBRARIES)
  string(REGEX REPLACE "(libhdf5[^/]*)\\.so$" "\\1.a" archive "${library}")
  if(EXISTS "${archive}")
    set(library "${archive}")
  endif()
  target_link_libraries(marzipan_hdf5 INTERFACE ${library})
endforeach()
if(HDF5_IS_PARALLEL)
  find_package(MPI REQUIRED COMPONENTS C)  # hdf5.h includes mpi.h
  target_link_libraries(marzipan_hdf5 INTERFACE MPI::MPI_C)
  target_compile_definitions(marzipan_hdf5 INTERFACE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endif()

marzipan_module(io
  SOURCES text.cpp text_file.cpp rows.cpp fields.cpp csv_names.cpp
          axes.cpp axis_layout.cpp layer.cpp stack.cpp selection.cpp
          hmd_names.cpp hmd_file.cpp hmd_countries.cpp tidy.cpp read.cpp folds_file.cpp
          output_file.cpp columns.cpp results_csv.cpp results_json.cpp results.cpp
          hdf5.cpp group_names.cpp checksum.cpp cube.cpp results_hdf5.cpp
          hdf5_input.cpp cube_file.cpp stored.cpp
  USES marzipan_core)
target_link_libraries(marzipan_io PRIVATE marzipan_hdf5 Boost::headers nlohmann_json::nlohmann_json)
