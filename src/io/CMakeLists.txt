find_package(Boost REQUIRED)

marzipan_module(io
  SOURCES text.cpp text_file.cpp rows.cpp fields.cpp csv_names.cpp
          layer.cpp stack.cpp selection.cpp
          hmd_names.cpp hmd_file.cpp hmd_countries.cpp tidy.cpp read.cpp folds_file.cpp
  USES marzipan_core Boost::headers)
