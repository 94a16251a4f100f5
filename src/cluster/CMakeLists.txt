marzipan_module(cluster SOURCES cores.cpp launcher.cpp on_demand.cpp USES marzipan_core)
if(MARZIPAN_WITH_MPI)
  target_sources(marzipan_cluster PRIVATE mpi_team.cpp world.cpp)
  target_link_libraries(marzipan_cluster PUBLIC MPI::MPI_C)
  target_compile_definitions(marzipan_cluster PUBLIC OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)

  # So that every build compiles and lints the stand-in.
  add_library(marzipan_cluster_without_mpi OBJECT world_alone.cpp)
  target_link_libraries(marzipan_cluster_without_mpi PRIVATE marzipan_core)
  marzipan_warnings(marzipan_cluster_without_mpi)
else()
  target_sources(marzipan_cluster PRIVATE world_alone.cpp)
endif()
