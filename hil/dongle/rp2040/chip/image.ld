/* An image that is kept in flash and runs from RAM, where no cache miss can delay it. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x10000000, LENGTH = 2M
    RAM (rwx)  : ORIGIN = 0x20000000, LENGTH = 256K
    STACK (rw) : ORIGIN = 0x20040000, LENGTH = 8K
}

ENTRY(reset_entry)

SECTIONS {
    .boot2 : {
        KEEP(*(.boot2))
        . = 256; /* the packer puts a CRC in the last four */
    } > FLASH

    .entry : {
        LONG(ORIGIN(STACK) + LENGTH(STACK))
        LONG(reset_entry | 1)
        *(.entry)
        . = ALIGN(8);
    } > FLASH

    .image : ALIGN(8) {
        image_start = .;
        *(.text .text.* .rodata .rodata.* .data .data.*)
        . = ALIGN(8);
        image_end = .;
    } > RAM AT > FLASH
    image_in_flash = LOADADDR(.image);

    .bss (NOLOAD) : {
        *(.bss .bss.* COMMON)
        . = ALIGN(4);
        bss_end = .;
    } > RAM

    /DISCARD/ : { *(.ARM.exidx*) }
}
