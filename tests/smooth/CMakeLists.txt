marzipan_test(smooth REAL_DATA
  SOURCES cases_test.cpp choice_test.cpp comparison_test.cpp objective_test.cpp real_data_test.cpp
  USES marzipan_study marzipan_io)
