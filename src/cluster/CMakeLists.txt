find_package(MPI REQUIRED COMPONENTS C)

marzipan_module(cluster SOURCES cores.cpp mpi_team.cpp on_demand.cpp world.cpp
  USES marzipan_core MPI::MPI_C)
target_compile_definitions(marzipan_cluster PUBLIC OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
