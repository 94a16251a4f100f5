marzipan_test(io REAL_DATA
  SOURCES hmd_test.cpp tidy_test.cpp folds_file_test.cpp output_test.cpp hdf5_test.cpp
          axes_test.cpp hmd_kinds_test.cpp stack_test.cpp real_layouts_test.cpp real_data_test.cpp
          stored_test.cpp
          text_test.cpp layouts_test.cpp
  USES marzipan_io marzipan_hdf5)
