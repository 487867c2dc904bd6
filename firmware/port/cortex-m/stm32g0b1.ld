/* Links the boot loader or the firmware: the makefile defines code_origin and code_size. */
MEMORY
{
    CODE (rx) : ORIGIN = code_origin, LENGTH = code_size
    RAM  (rw) : ORIGIN = 0x20000000,  LENGTH = 16K
}

SECTIONS
{
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) . = ALIGN(4); } > CODE

    /* At the bottom, so that an overflow faults and resets instead of spoiling variables. */
    .stack (NOLOAD) : { . += 3K; stack_top = .; } > RAM
    .data : { data_start = .; *(.data*) . = ALIGN(4); data_end = .; } > RAM AT > CODE
    .bss (NOLOAD) : { bss_start = .; *(.bss*) *(COMMON) . = ALIGN(4); bss_end = .; } > RAM
    data_image = LOADADDR(.data);

    /DISCARD/ : { *(.ARM.exidx*) }
}

flash_words      = 0x08000000;
program_vectors  = 0x08001100; /* after the image's header, on the boundary that VTOR needs */
factory_page     = 0x08010000;
factory_page_end = 0x08014000;

tim2             = 0x40000000;
rtc              = 0x40002800;
iwdg             = 0x40003000;
pwr_cr1          = 0x40007000;
tamp_bkp0r       = 0x4000B100;
adc              = 0x40012400;
spi1             = 0x40013000;
usart1           = 0x40013800;
rcc              = 0x40021000;
flash_controller = 0x40022000;
gpio             = 0x50000000;
systick          = 0xE000E010;
nvic_iser        = 0xE000E100;
scb              = 0xE000ED00;
