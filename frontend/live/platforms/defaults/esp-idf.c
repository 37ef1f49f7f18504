/* The program's main, unless a test has its own. */
#include <is31sim_platform.h>

void app_main(void);

int main(void)
{
    is31sim_platform_run(app_main, NULL);
    return 0;
}
