marzipan_test(cluster SOURCES cluster_test.cpp USES marzipan_cluster)
marzipan_test_on_ranks(cluster)
add_test(NAME job-scripts COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/scripts_test.sh)
