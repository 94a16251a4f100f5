find_package(ZLIB REQUIRED)

marzipan_test(io REAL_DATA
  SOURCES hmd_test.cpp tidy_test.cpp folds_file_test.cpp output_test.cpp any_layout_test.cpp archives_test.cpp offices_test.cpp counts_test.cpp
          axes_test.cpp
          hmd_kinds_test.cpp stack_test.cpp real_layouts_test.cpp real_data_test.cpp text_test.cpp
          layouts_test.cpp
  USES marzipan_engine)
if(MARZIPAN_WITH_HDF5)
  target_sources(test_io PRIVATE hdf5_test.cpp stored_test.cpp)
  target_link_libraries(test_io PRIVATE marzipan_hdf5)
endif()
target_link_libraries(test_io PRIVATE ZLIB::ZLIB)
marzipan_test(sync SOURCES sync_test.cpp USES marzipan_io)
