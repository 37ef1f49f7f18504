is31sim_add_suites(python FILES test_circuitpython.c test_micropython.c)
add_dependencies(python_circuitpython is31sim)
add_dependencies(python_micropython is31sim)
target_compile_definitions(python_micropython PRIVATE INTERPRETER="/usr/bin/python3")

# The same scripts, under MicroPython itself.
is31sim_extra_suite(wanted NAME extra.python.micropython NEEDS micropython)
if(wanted)
    is31sim_add_suites(extra.python FILES test_micropython.c)
    add_dependencies(extra.python_micropython is31sim)
    target_compile_definitions(extra.python_micropython PRIVATE INTERPRETER="${PROGRAM_micropython}")
endif()
