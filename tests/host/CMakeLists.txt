marzipan_test(host SOURCES host_test.cpp USES marzipan_host)
