marzipan_test(study REAL_DATA
  SOURCES cross_validate_test.cpp ranking_test.cpp USES marzipan_study)
