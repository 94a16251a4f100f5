find_package(nlohmann_json REQUIRED)

marzipan_test(bench SOURCES write_test.cpp USES marzipan_solve nlohmann_json::nlohmann_json)
target_compile_definitions(test_bench PRIVATE
  MARZIPAN_PROGRAM="$<TARGET_FILE:marzipan>" MARZIPAN_PROBE="$<TARGET_FILE:marzipan_bench>")
add_dependencies(test_bench marzipan marzipan_bench)
