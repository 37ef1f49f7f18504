target_sources(is31sim PRIVATE launch.c view_command.c)
if(NOT IS31SIM_WINDOW)
    return()
endif()

find_package(Threads REQUIRED)
pkg_check_modules(SDL REQUIRED IMPORTED_TARGET sdl2>=2.0.22 SDL2_ttf>=2.0.18 fontconfig x11)

# All but the drawing. It needs no SDL and no display.
add_library(is31sim_viewer STATIC
    timeline/history.c timeline/spool.c timeline/steps.c timeline/overview.c
    feeds/file_feed.c feeds/live_feed.c feeds/feed.c
    state/actions.c state/bus_log.c state/keys.c state/light.c state/loader.c state/run.c state/scope.c
    state/view_options.c state/viewer.c
    panels/findings.c panels/help.c panels/inspector.c panels/layout.c panels/log.c panels/widgets.c panels/pen.c
    panels/pointer.c panels/registers.c panels/scene.c panels/stage.c panels/transport.c panels/waveforms.c)
target_link_libraries(is31sim_viewer PUBLIC is31sim_server is31sim_cli is31sim_report is31sim_picture is31sim_replay
                                            is31sim_trace is31sim_io Threads::Threads m)

add_executable(is31sim-window view_command.c sdl/app.c sdl/main.c sdl/screen.c sdl/glyphs.c)
target_link_libraries(is31sim-window PRIVATE is31sim_viewer PkgConfig::SDL)
install(TARGETS is31sim-window DESTINATION ${CMAKE_INSTALL_LIBDIR}/is31sim)
