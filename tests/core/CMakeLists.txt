marzipan_test(core SOURCES core_test.cpp memory_test.cpp USES marzipan_core)
