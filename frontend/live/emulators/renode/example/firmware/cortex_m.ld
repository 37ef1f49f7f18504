/* An STM32's flash, unless the linker is given --defsym=flash_start=ADDRESS first, and 16 KB of RAM. */
ENTRY(reset)

SECTIONS {
    .text DEFINED(flash_start) ? flash_start : 0x08000000 : {
        KEEP(*(.vectors.core)) KEEP(*(.vectors.part)) *(.text* .rodata*) . = ALIGN(4);
    }
    data_image = .;
    .data 0x20000000 : AT(data_image) { data_start = .; *(.data*) . = ALIGN(4); data_end = .; }
    .bss (NOLOAD) : { *(.bss* COMMON) . = ALIGN(4); bss_end = .; }
    stack_top = 0x20004000;
    /DISCARD/ : { *(.ARM.exidx*) }
}
