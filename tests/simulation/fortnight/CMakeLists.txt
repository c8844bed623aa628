add_executable(fortnights bugs.c checks.c main.c news.c truth.c)
set_target_properties(fortnights PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/..)
target_link_libraries(fortnights PRIVATE simulated_world)
target_link_options(fortnights PRIVATE
  LINKER:--wrap=review_assumptions,--wrap=lots_take_material,--wrap=promise_holds
  LINKER:--wrap=resorts_offer,--wrap=reconcile)

function(fortnights name verdict)
  add_test(NAME fortnight/${name} COMMAND fortnights ${ARGN})
  set_tests_properties(fortnight/${name} PROPERTIES TIMEOUT 900 ENVIRONMENT G_SLICE=always-malloc
                       PASS_REGULAR_EXPRESSION "${verdict}" FAIL_REGULAR_EXPRESSION Sanitizer
                       LABELS long)
endfunction()

function(planted_on_the_floor name verdict)
  fortnights(${name} "seed [0-9]+: .*${verdict}" --seeds 20 --bug ${name})
endfunction()

fortnights(seeds ", 0 failed" --seeds 5)
fortnights(draw-reported-late ", 0 failed" --first 53 --seeds 1)
planted_on_the_floor(kept-assumption "contradicts")
planted_on_the_floor(returned-scrap "created or lost")
planted_on_the_floor(forgotten-promise "dropped unasked")
planted_on_the_floor(no-resort "no last resort")
planted_on_the_floor(unsaid-report "(its own report|not the true one)")
