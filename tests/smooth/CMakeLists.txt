marzipan_test(smooth REAL_DATA
  SOURCES adaptive_test.cpp cases_test.cpp choice_test.cpp comparison_test.cpp objective_test.cpp
          real_data_test.cpp checks_test.cpp gradient_test.cpp safeguards_test.cpp
          real_safeguards_test.cpp groups_test.cpp joint_test.cpp
  USES marzipan_study)
