marzipan_test(algebra SOURCES algebra_test.cpp USES marzipan_algebra)
