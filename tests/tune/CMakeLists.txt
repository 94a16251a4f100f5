marzipan_test(tune SOURCES descent_test.cpp tune_test.cpp USES marzipan_tune)
