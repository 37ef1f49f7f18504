/* Linked statically, so that no shim can be loaded into it. It lights C1-1 of a 3731, and 50 ms later C1-2. */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

int main(void)
{
    static const char *const writes[] = {"\x00\x03", "\x24\xFF", "\xFD\x0B", "\x0A\x01", "\xFD\x00"};
    const int bus = open("/dev/i2c-700", O_RDWR);
    int has_failed = bus < 0 || ioctl(bus, I2C_SLAVE, 0x74) != 0;
    for (size_t i = 0; i < sizeof writes / sizeof *writes && !has_failed; i++) {
        has_failed = write(bus, writes[i], 2) != 2;
    }
    if (has_failed || usleep(50000) != 0 || write(bus, "\x25\xFF", 2) != 2) {
        perror("/dev/i2c-700");
        return 1;
    }
    return 0;
}
