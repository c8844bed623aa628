# The real mediator and agents on the simulated host. The fuzzer and other tests use them too.
add_library(simulated_world STATIC world.c ../support/sim.c ../support/sim_network.c
                                   ../support/sim_node.c)
target_link_libraries(simulated_world PUBLIC entente_cli entente_agents entente_mediator)
target_compile_definitions(simulated_world PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")

add_executable(simulate audit.c errands.c main.c regrets.c relapse.c sabotage.c trial.c witness.c)
set_target_properties(simulate PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(simulate PRIVATE simulated_world)
target_link_options(simulate PRIVATE LINKER:--wrap=store_begin,--wrap=repeats_recall,--wrap=agent_update
                                     LINKER:--wrap=vet_state,--wrap=vet_rival)

function(simulation name)
  add_test(NAME simulation/${name} COMMAND simulate ${ARGN})
  set_tests_properties(simulation/${name} PROPERTIES TIMEOUT 900 ENVIRONMENT G_SLICE=always-malloc)
endfunction()

function(planted_bug name verdict)
  simulation(${name} --seeds 200 --bug ${name})
  set_tests_properties(simulation/${name} PROPERTIES PASS_REGULAR_EXPRESSION "seed [0-9]+: .*${verdict}")
endfunction()

simulation(seeds --seeds 200)
simulation(sweep --sweeps 1)
planted_bug(unsynced-write "(acknowledged and is lost|in part)")
planted_bug(forgotten-id "counted")
planted_bug(dropped-update "disagreement")
planted_bug(trusted-backup "(acknowledged and is lost|in part)")
planted_bug(trusted-name "(lost its database|another set's database)")
planted_bug(trusted-mediator "went on mediating")
planted_bug(ousted-agent "was started twice")
set_tests_properties(simulation/seeds simulation/sweep simulation/dropped-update simulation/trusted-backup
                     simulation/trusted-name simulation/trusted-mediator simulation/ousted-agent
                     PROPERTIES LABELS long)

simulation(first-seeds --seeds 10)

add_subdirectory(fortnight)
