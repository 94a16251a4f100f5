marzipan_test(simulate SOURCES simulate_test.cpp USES marzipan_simulate)
