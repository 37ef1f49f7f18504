/* A firmware that defines names which the library has inside it too. Each must get its own. */
#include <is31sim.h>

#include <stdio.h>

int sim_create(void);
int board_create(void);
int error_set(void);
int output_open(void);
int chip_catalogue = 16;

int sim_create(void)
{
    return 1;
}

int board_create(void)
{
    return 2;
}

int error_set(void)
{
    return 4;
}

int output_open(void)
{
    return 8;
}

int main(void)
{
    struct is31sim *sim = is31sim_create();
    const bool works = is31sim_add_board(sim, "adafruit-16x9") == IS31SIM_OK &&
                       is31sim_write(sim, 0x74, NULL, 0) == IS31SIM_OK &&
                       is31sim_write(sim, 0x75, NULL, 0) == IS31SIM_ADDRESS_NACK && *is31sim_error(sim);
    is31sim_destroy(sim);
    const int sum = sim_create() + board_create() + error_set() + output_open() + chip_catalogue;
    (void)printf("the library %s, and the firmware's own names give %d\n", works ? "works" : "fails", sum);
    return works && sum == 31 ? 0 : 1;
}
