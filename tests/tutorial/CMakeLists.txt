foreach(page tutorial daily)
  add_test(NAME ${page} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/follow
           ${PROJECT_SOURCE_DIR}/docs/${page}.md ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
  set_tests_properties(${page} PROPERTIES TIMEOUT 900 ENVIRONMENT G_SLICE=always-malloc)
endforeach()
