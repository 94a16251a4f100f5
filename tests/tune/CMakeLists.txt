marzipan_test(tune SOURCES tune_test.cpp USES marzipan_tune)
