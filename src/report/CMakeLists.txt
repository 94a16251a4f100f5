find_package(nlohmann_json REQUIRED)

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
read_page_files(page_script elements.js scales.js figure.js chart.js lexis.js surface.js graduation.js study.js main.js)
configure_file(page_files.cpp.in page_files.cpp @ONLY)

marzipan_module(report
  SOURCES graduation.cpp page.cpp study.cpp surface.cpp ${CMAKE_CURRENT_BINARY_DIR}/page_files.cpp
  USES marzipan_graduate marzipan_io marzipan_study)
target_link_libraries(marzipan_report PRIVATE nlohmann_json::nlohmann_json)
target_compile_options(marzipan_report PRIVATE -O1)  # it runs for milliseconds, and is slow to compile
