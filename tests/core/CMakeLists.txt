marzipan_test(core SOURCES core_test.cpp USES marzipan_core)
