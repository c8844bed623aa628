add_test(NAME tools/check-layers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-layers)
