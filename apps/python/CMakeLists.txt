# pip names its own Python. Otherwise Debian's comes first, as it is the one that jobs/setup.sh equips.
function(has_pandas result candidate)
  execute_process(COMMAND ${candidate} -c "import pandas" RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
if(SKBUILD OR NOT MARZIPAN_PACKAGES_ONLY)
  find_program(Python_EXECUTABLE python3 HINTS /usr/bin VALIDATOR has_pandas)
endif()
if(Python_EXECUTABLE)
  find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
endif()
if(Python_FOUND)
  find_package(pybind11 2.10 CONFIG QUIET)
endif()
if(NOT pybind11_FOUND)
  set(needs "Python 3.10 or later with its headers and pandas, and pybind11 (on Debian: python3-dev python3-pandas pybind11-dev)")
  if(SKBUILD)
    message(FATAL_ERROR "The Python package needs ${needs}")
  endif()
  message(STATUS "The Python package is left out. It needs ${needs}")
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/marzipan)
Python_add_library(marzipan_python_engine MODULE WITH_SOABI module.cpp)
target_link_libraries(marzipan_python_engine PRIVATE marzipan_host pybind11::headers)
set_target_properties(marzipan_python_engine PROPERTIES
  OUTPUT_NAME _engine LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
if(NOT APPLE)  # whose linker has no version scripts
  target_link_options(marzipan_python_engine PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
marzipan_warnings(marzipan_python_engine)
marzipan_seldom_run(marzipan_python_engine)

# A wheel takes the Python files from the source, as pyproject.toml says.
if(SKBUILD)
  install(TARGETS marzipan_python_engine DESTINATION marzipan COMPONENT python)
  return()
endif()

file(GLOB files CONFIGURE_DEPENDS marzipan/*.py marzipan/*.pyi marzipan/py.typed)
add_custom_target(marzipan_python ALL COMMAND ${CMAKE_COMMAND} -E copy_if_different ${files} ${package}
  COMMENT "Gathering the Python package")
add_dependencies(marzipan_python marzipan_python_engine)
