// Finds the bus by listing /dev, and does what static_driver.c does, with a read from another goroutine.
package main

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

const setAddress = 0x0703

func must(_ interface{}, err error) {
	if err != nil {
		panic(err)
	}
}

func main() {
	names, _ := filepath.Glob("/dev/i2c-70?")
	bus, err := os.OpenFile(names[0], os.O_RDWR, 0)
	must(bus, err)
	if _, _, cause := syscall.Syscall(syscall.SYS_IOCTL, bus.Fd(), setAddress, 0x74); cause != 0 {
		panic(cause)
	}
	for _, bytes := range [][]byte{{0x00, 0x03}, {0x24, 0xFF}, {0xFD, 0x0B}, {0x0A, 0x01}, {0xFD, 0x00}} {
		must(bus.Write(bytes))
	}
	time.Sleep(50 * time.Millisecond)
	must(bus.Write([]byte{0x25, 0xFF}))

	values := make(chan []byte)
	go func() {
		bytes := make([]byte, 2)
		must(bus.Write([]byte{0x24}))
		must(bus.Read(bytes))
		values <- bytes
	}()
	fmt.Println(names, <-values)
}
