find_package(nlohmann_json REQUIRED)

marzipan_test(program REAL_DATA
  SOURCES program.cpp bad_input_test.cpp json_test.cpp messages_test.cpp tables_test.cpp
          cubes_test.cpp text_test.cpp
  USES marzipan_cli nlohmann_json::nlohmann_json)
target_compile_definitions(test_program PRIVATE MARZIPAN_PROGRAM="$<TARGET_FILE:marzipan>")
add_dependencies(test_program marzipan)
