find_package(Boost REQUIRED)

# Reading goes from archives/ and text/ through hmd/ or tables/ to layers/, which stacks measures into surfaces.
marzipan_module(io
  SOURCES read.cpp selection.cpp
          archives/gzip.cpp archives/unpack.cpp archives/workbook.cpp archives/xml.cpp archives/zip.cpp
          text/axes.cpp text/csv_names.cpp text/dialect.cpp text/encoding.cpp text/fields.cpp
          text/foreign.cpp text/numbers.cpp text/rows.cpp text/splitter.cpp text/table_end.cpp
          text/text.cpp text/text_file.cpp text/words.cpp
          hmd/hmd_countries.cpp hmd/hmd_file.cpp hmd/hmd_folder.cpp hmd/hmd_names.cpp hmd/hmd_rows.cpp
          tables/account.cpp tables/bare_matrix.cpp tables/body.cpp tables/column_names.cpp
          tables/columns.cpp tables/folds_file.cpp tables/header.cpp tables/header_rows.cpp
          tables/heading.cpp tables/keys.cpp tables/series.cpp tables/table.cpp
          layers/axis_layout.cpp layers/cohorts.cpp layers/counts.cpp layers/labels.cpp layers/layer.cpp
          layers/life_table_rates.cpp layers/partners.cpp layers/rates.cpp layers/regroup.cpp layers/stack.cpp
          checksum.cpp csv.cpp formats.cpp output_file.cpp tidy.cpp
  USES marzipan_core marzipan_lifetable)
find_package(Iconv REQUIRED)
find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
target_link_libraries(marzipan_io PRIVATE Boost::headers Iconv::Iconv EXPAT::EXPAT ZLIB::ZLIB PkgConfig::LIBZIP)

if(NOT MARZIPAN_WITH_HDF5)
  target_sources(marzipan_io PRIVATE hdf5/absent.cpp)
  return()
endif()

# So that every build compiles and lints the stand-in.
add_library(marzipan_io_without_hdf5 OBJECT hdf5/absent.cpp)
target_link_libraries(marzipan_io_without_hdf5 PRIVATE marzipan_core)
marzipan_warnings(marzipan_io_without_hdf5)

# Where there is PETSc it links the MPI flavour, and a program can hold only one.
set(HDF5_PREFER_PARALLEL ${MARZIPAN_WITH_PETSC})
find_package(HDF5 REQUIRED COMPONENTS C HL)
add_library(marzipan_hdf5 INTERFACE)
target_include_directories(marzipan_hdf5 SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS})

# Debian's shared HDF5 loads curl and some thirty more libraries at every start of the program, which
# takes longer than reading a country. Its archives need none of them, so a program uses them where
# present. They cannot go into a shared library.
foreach(library IN LISTS HDF5_HL_LIBRARIES HDF5_LIBRARIES)
  string(REGEX REPLACE "(libhdf5[^/]*)\\.so$" "\\1.a" archive "${library}")
  if(EXISTS "${archive}")
    set(library "$<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,${archive},${library}>")
  endif()
  target_link_libraries(marzipan_hdf5 INTERFACE ${library})
endforeach()
if(HDF5_IS_PARALLEL)
  find_package(MPI REQUIRED COMPONENTS C)  # hdf5.h includes mpi.h
  target_link_libraries(marzipan_hdf5 INTERFACE MPI::MPI_C)
  target_compile_definitions(marzipan_hdf5 INTERFACE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endif()

target_sources(marzipan_io PRIVATE hdf5/arrays.cpp hdf5/edited.cpp hdf5/group_names.cpp hdf5/hdf5.cpp
  hdf5/hdf5_input.cpp hdf5/read.cpp hdf5/study.cpp hdf5/write.cpp)
target_link_libraries(marzipan_io PRIVATE marzipan_hdf5)
