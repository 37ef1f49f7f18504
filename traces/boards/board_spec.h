/* From --chip and --board values, or a trace's lines, to a board. */
#ifndef TRACES_BOARDS_BOARD_SPEC_H
#define TRACES_BOARDS_BOARD_SPEC_H

#include "sim/board.h"

/* "TYPE[@ADDRESS][,rext=20k][,osc=+3%][,color=red][,rgb=cs|sw][,order=bgr][,vcc=5V][,vf=2.1V]
 *  [,ambient=40][,c_filt=0.1uF]" */
bool board_add_chip_spec(struct board *board, const char *spec, struct error *error);

/* "NAME[@ADDRESS]" or "FILE.json", with the same settings after commas. A relative FILE is looked for in
 * `directory`, or the current one if that is NULL. */
bool board_add_board_spec(struct board *board, const char *spec, const char *directory, struct error *error);

/* Counts from 0 until NULL. */
const char *builtin_board_name(size_t index);

/* The text of its board file. NULL for an unknown name, and the error lists the known ones. */
const char *builtin_board_json(const char *name, struct error *error);

/* Whether a --board value names a built-in board, and not a file. */
bool is_builtin_board(const char *spec);

#endif
