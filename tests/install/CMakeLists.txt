add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/library ${PROJECT_SOURCE_DIR}/libconstraint
  ${PROJECT_BINARY_DIR}/libconstraint)
if(ENTENTE_SANITIZE)
  set(flags -fsanitize=${ENTENTE_SANITIZE})
endif()
set_tests_properties(install PROPERTIES LABELS long ENVIRONMENT "CC=${CMAKE_C_COMPILER};CFLAGS=${flags}")
