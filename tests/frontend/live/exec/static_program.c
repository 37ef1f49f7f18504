/* Linked statically, so that no shim can be loaded into it. */
#include <stdio.h>

int main(void)
{
    return puts("ran") < 0;
}
