find_package(hwy REQUIRED)
find_package(BLAS REQUIRED)
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(CAMD_LIBRARY camd REQUIRED)

marzipan_module(solve
  SOURCES analysis.cpp batch_solver.cpp blas.cpp cholmod_system.cpp cost_cap.cpp dissection.cpp graph.cpp
          gaussian.cpp row_blocks.cpp schedule.cpp solver.cpp spread.cpp stopping.cpp
          simd/engines.cpp simd/product.cpp
          ranks/admm.cpp ranks/dual_bound.cpp ranks/interface.cpp ranks/normal_equations.cpp
          ranks/ranked_solver.cpp ranks/scaled_problem.cpp ranks/split.cpp
  USES marzipan_core hwy::hwy ${CHOLMOD_LIBRARY} ${CAMD_LIBRARY} ${CMAKE_DL_LIBS})
target_link_libraries(marzipan_solve PRIVATE BLAS::BLAS)
target_include_directories(marzipan_solve SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})

# Fused multiply-adds are written out, so that the compiler cannot change a result.
target_compile_options(marzipan_solve PRIVATE -ffp-contract=off -fno-math-errno)
# SSSE3 adds nothing over the portable code, and the kernels need registers of a known size.
target_compile_definitions(marzipan_solve PUBLIC
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

# Highway includes each of these again for every instruction set.
set_source_files_properties(simd/engines.cpp simd/product.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Whatever links this library finds the module through its run path.
if(MARZIPAN_WITH_PETSC)
  add_subdirectory(petsc)
  add_dependencies(marzipan_solve marzipan_petsc)
  set(petsc_module $<TARGET_FILE_NAME:marzipan_petsc>)
endif()
set_source_files_properties(ranks/interface.cpp PROPERTIES
  COMPILE_DEFINITIONS MARZIPAN_PETSC_MODULE="${petsc_module}")
