marzipan_test(study REAL_DATA
  SOURCES cross_validate_test.cpp league_test.cpp USES marzipan_study marzipan_io)
