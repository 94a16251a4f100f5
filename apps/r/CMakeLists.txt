# The R package. `configure` builds the bridge alone; the whole project also installs the package in
# the library build/r, with the engine that it has already built.

if(CMAKE_CXX_FLAGS MATCHES -fsanitize)
  message(STATUS "The R package is left out: R cannot load a library that has a sanitizer")
  return()
endif()

find_program(MARZIPAN_RSCRIPT Rscript DOC "Chooses the R to build for; OFF leaves the package out")
if(MARZIPAN_RSCRIPT)
  execute_process(COMMAND ${MARZIPAN_RSCRIPT} --no-init-file -e
    "cat(R.home('bin'), R.home('include'), sapply(c('cpp11', 'jsonlite'), find.package), sep = ';')"
    OUTPUT_VARIABLE folders RESULT_VARIABLE failed ERROR_QUIET)
  list(POP_FRONT folders r_bin r_include cpp11)
endif()
if(NOT MARZIPAN_RSCRIPT OR failed OR NOT EXISTS "${r_include}/Rinternals.h")
  message(STATUS "The R package is left out: it needs R with its headers, cpp11 and jsonlite")
  return()
endif()

add_library(marzipan_r_bridge MODULE src/bridge.cpp)
target_include_directories(marzipan_r_bridge SYSTEM PRIVATE ${r_include} ${cpp11}/include)
target_link_libraries(marzipan_r_bridge PRIVATE marzipan_host)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/src/exports.map)
if(NOT APPLE)  # whose linker has no version scripts
  target_link_options(marzipan_r_bridge PRIVATE LINKER:--version-script=${exports})
endif()
set_target_properties(marzipan_r_bridge PROPERTIES
  OUTPUT_NAME marzipan PREFIX "" LINK_DEPENDS ${exports}
  BUILD_RPATH_USE_ORIGIN OFF)  # R moves it
if(NOT MARZIPAN_WITH_PETSC)  # whose module is all that it would seek in the build folder
  set_property(TARGET marzipan_r_bridge PROPERTY BUILD_RPATH)
endif()
marzipan_warnings(marzipan_r_bridge)
marzipan_seldom_run(marzipan_r_bridge)
if(MARZIPAN_PACKAGES_ONLY)
  return()
endif()

# Installing writes in a package's folder, so it is given a copy.
set(source ${CMAKE_CURRENT_SOURCE_DIR})
set(copy ${CMAKE_CURRENT_BINARY_DIR}/package)
set(library ${PROJECT_BINARY_DIR}/r)
file(GLOB files CONFIGURE_DEPENDS
  DESCRIPTION NAMESPACE R/* man/* inst/COPYRIGHTS inst/extdata/* tools/*.R tools/pages/*)
add_custom_command(OUTPUT ${library}/marzipan/Meta/package.rds
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${copy}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${library} ${copy}/src ${copy}/tools
  COMMAND cp -RL DESCRIPTION NAMESPACE R man inst ${copy}
  COMMAND cp -R tools/declare.R tools/pages ${copy}/tools
  COMMAND cp src/Makefile $<TARGET_FILE:marzipan_r_bridge> ${copy}/src
  COMMAND ${CMAKE_COMMAND} -E chdir ${copy} ${r_bin}/Rscript --vanilla tools/declare.R
  COMMAND ${r_bin}/R CMD INSTALL --no-lock --no-test-load --library=${library} ${copy}
  DEPENDS marzipan_r_bridge ${files} WORKING_DIRECTORY ${source}
  COMMENT "Installing the R package" VERBATIM)
add_custom_target(marzipan_r ALL DEPENDS ${library}/marzipan/Meta/package.rds)
