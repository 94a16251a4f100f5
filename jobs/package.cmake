# What is installed beside the program and the library, and the Debian package of it all.

install(DIRECTORY data DESTINATION ${CMAKE_INSTALL_DATADIR}/marzipan)
install(DIRECTORY jobs DESTINATION ${CMAKE_INSTALL_DATADIR}/marzipan
  FILES_MATCHING PATTERN *.toml PATTERN *.sbatch)
install(DIRECTORY apps/example DESTINATION ${CMAKE_INSTALL_DATADIR}/marzipan)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)
install(FILES docs/licences.md TYPE DOC RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The marzipan developers")
set(CPACK_PACKAGE_DESCRIPTION
  "Splits death rates by age and year into a smooth surface, cohort ridges and\nperiod ridges. It also graduates single tables and makes life tables. This\npackage has the program and the C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# The libraries are read off the binaries. MPI's launcher is needed too, even by PETSc on one rank.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS bash-completion)
include(CPack)
