/* The first 256 bytes of flash. The boot ROM checks them, copies them to RAM and runs them there.
 * They set up plain 03h reads, which every flash chip knows, and enter the image. */
    .syntax unified
    .thumb
    .section .boot2, "ax"

    .equ SSI, 0x18000000
    .equ ENTRY_TABLE, 0x10000100

    ldr   r0, =SSI
    adr   r1, settings
next:
    ldmia r1!, {r2, r3}
    str   r3, [r0, r2]
    cmp   r3, #1                /* the write that enables it is the last */
    bne   next
    ldr   r0, =ENTRY_TABLE
    ldmia r0!, {r1, r2}
    msr   msp, r1
    bx    r2

    .balign 4
settings:
    .word 0x08, 0               /* SSIENR */
    .word 0x14, 4               /* BAUDR: clk_sys / 4 */
    .word 0x00, 0x001F0300      /* CTRLR0: 32-bit frames, EEPROM read */
    .word 0x04, 0               /* CTRLR1: one frame at a time */
    .word 0xF4, 0x03000218      /* SPI_CTRLR0: 03h, then a 24-bit address */
    .word 0x08, 1
    .ltorg
