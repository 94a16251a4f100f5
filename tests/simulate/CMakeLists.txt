marzipan_test(simulate SOURCES simulate_test.cpp split_test.cpp USES marzipan_simulate)
