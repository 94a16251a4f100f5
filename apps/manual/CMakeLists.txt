# The manual page and the shell's completions come from the commands' own flags.
add_executable(marzipan_manual completion.cpp main.cpp page.cpp)
target_link_libraries(marzipan_manual PRIVATE marzipan_cli)
marzipan_warnings(marzipan_manual)

add_custom_command(OUTPUT marzipan.1 marzipan.bash
  COMMAND marzipan_manual marzipan.1 marzipan.bash
  DEPENDS marzipan_manual)
add_custom_target(manual ALL DEPENDS marzipan.1 marzipan.bash)

install(FILES ${CMAKE_CURRENT_BINARY_DIR}/marzipan.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/marzipan.bash RENAME marzipan
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
