marzipan_test(solve SOURCES costs_test.cpp optima_test.cpp lanes_test.cpp USES marzipan_solve)
