marzipan_test(cluster SOURCES cluster_test.cpp USES marzipan_cluster)
marzipan_test_on_ranks(cluster)
