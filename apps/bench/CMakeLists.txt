find_package(nlohmann_json REQUIRED)

add_executable(marzipan_bench
  probe/about.cpp probe/blocks.cpp probe/case.cpp probe/gemm.cpp probe/grow.cpp probe/kernel.cpp
  probe/main.cpp probe/method.cpp probe/solve.cpp probe/synthetic.cpp probe/write.cpp)
target_link_libraries(marzipan_bench PRIVATE marzipan_cli marzipan_smooth nlohmann_json::nlohmann_json)
target_compile_definitions(marzipan_bench PRIVATE
  MARZIPAN_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}, $<CONFIG>")
target_compile_options(marzipan_bench PRIVATE -O1)  # what it times is in the libraries
set_target_properties(marzipan_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
marzipan_warnings(marzipan_bench)
