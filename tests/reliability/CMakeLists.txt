# The short forms of the trials on real processes in bench/reliability.
function(reliability_trial name)
  add_test(NAME reliability/${name} COMMAND ${PROJECT_SOURCE_DIR}/bench/reliability/${name}
                                            --bin ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${ARGN})
  set_tests_properties(reliability/${name} PROPERTIES TIMEOUT 900 SKIP_RETURN_CODE 77
                                                      ENVIRONMENT G_SLICE=always-malloc)
endfunction()

reliability_trial(kill --rounds 4)
reliability_trial(partition)
reliability_trial(full-disk)
set_tests_properties(reliability/partition reliability/full-disk PROPERTIES LABELS namespace)
set_tests_properties(reliability/kill PROPERTIES LABELS long)

target_link_libraries(test_reliability PRIVATE simulated_world)
