marzipan_test(graduate REAL_DATA
  SOURCES exposures_test.cpp geds_test.cpp likelihood_test.cpp rieder_test.cpp
          schuette_test.cpp tests_of_fit_test.cpp
  USES marzipan_engine)
