# The stepper links nothing of the model's, so that it cannot borrow from it.
add_library(is31sim_stepper STATIC stepper/breather.c stepper/device.c stepper/paged.c stepper/part_3730.c
    stepper/part_3731.c stepper/part_373x.c stepper/part_3741.c stepper/part_3743a.c stepper/part_3751.c
    stepper/stepper.c)
target_link_libraries(is31sim_stepper PUBLIC m)

add_library(is31sim_random_programs STATIC bit_banger.c pin_log.c player.c program.c recipes.c)
target_link_libraries(is31sim_random_programs PUBLIC is31sim_stepper is31sim_chips is31sim_test_support)

is31sim_add_suites(reference FILES test_same_state.c test_stepper.c LIBRARIES is31sim_random_programs)
