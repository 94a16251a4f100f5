# The page's files become two strings in the program. Each script may use those before it.
function(read_page_files variable)
  foreach(name IN LISTS ARGN)
    file(READ page/${name} text)
    string(APPEND ${variable} "${text}\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page/${name})
  endforeach()
  return(PROPAGATE ${variable})
endfunction()
read_page_files(page_style style.css)
read_page_files(page_script elements.js scales.js saving.js figure.js chart.js grid.js lexis.js perspective.js histograms.js
  checks.js surface.js cube.js validation.js forecast.js graduation.js life_table.js study.js main.js)
configure_file(page_files.cpp.in page_files.cpp @ONLY)

marzipan_module(report
  SOURCES columns.cpp expectancy.cpp forecast.cpp page.cpp study.cpp surface.cpp ${CMAKE_CURRENT_BINARY_DIR}/page_files.cpp
          summary.cpp summary_forecast.cpp summary_study.cpp summary_surface.cpp text.cpp
  USES marzipan_graduate marzipan_io marzipan_lifetable marzipan_validate)
marzipan_seldom_run(marzipan_report)
