pkg_check_modules(PNG REQUIRED IMPORTED_TARGET libpng)
find_package(GIF 5 REQUIRED)

is31sim_add_suites(picture FILES test_render.c LIBRARIES is31sim_picture is31sim_boards is31sim_chips)
is31sim_add_suites(picture FILES test_frame.c test_film.c
                   LIBRARIES is31sim_io is31sim_chips PkgConfig::PNG GIF::GIF)
