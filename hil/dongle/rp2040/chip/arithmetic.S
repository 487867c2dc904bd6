/* Multiplication and division for the compiler, in place of libgcc's. The chip models lean on
 * them, and libgcc's bit-by-bit division would not fit between two frames. */
    .syntax unified
    .thumb

    .equ SIO, 0xD0000000
    .equ UNSIGNED, 0x60
    .equ SIGNED, 0x68
    .equ QUOTIENT, 0x70
    .equ REMAINDER, 0x74

.macro function name
    .global \name
    .type \name, %function
    .thumb_func
\name:
.endm

/* The divider takes 8 cycles, during which no interrupt may use it. */
.macro divide_32 operands
    ldr   r2, =SIO
    mrs   r3, primask
    cpsid i
    str   r0, [r2, #\operands]
    str   r1, [r2, #\operands + 4]
    b     1f
1:  b     1f
1:  b     1f
1:  b     1f
1:  ldr   r1, [r2, #REMAINDER]
    ldr   r0, [r2, #QUOTIENT]
    msr   primask, r3
    bx    lr
.endm

/* r1:r0 and r3:r2 become the quotient and the remainder. */
.macro divide_64 quotient
    push  {r0, r1, r2, r3, r4, lr}
    bl    \quotient
    ldr   r2, [sp, #8]
    ldr   r3, [sp, #12]
    str   r0, [sp, #8]
    str   r1, [sp, #12]
    bl    __aeabi_lmul
    pop   {r2, r3}
    subs  r2, r0
    sbcs  r3, r1
    pop   {r0, r1, r4, pc}
.endm

    .text
function __aeabi_uidiv
function __aeabi_uidivmod
    divide_32 UNSIGNED

function __aeabi_idiv
function __aeabi_idivmod
    divide_32 SIGNED

function __aeabi_uldivmod
    divide_64 unsigned_quotient

function __aeabi_ldivmod
    divide_64 signed_quotient

/* The high words only count once; the low ones are multiplied in halves. */
function __aeabi_lmul
    muls  r1, r2
    muls  r3, r0
    adds  r1, r3
    mov   ip, r1
    lsrs  r1, r0, #16
    lsrs  r3, r2, #16
    muls  r3, r1
    add   ip, r3
    lsrs  r3, r2, #16
    uxth  r0, r0
    uxth  r2, r2
    muls  r1, r2
    muls  r3, r0
    muls  r0, r2
    adds  r3, r1                /* the middle term, whose carry is worth 2^48 */
    movs  r1, #0
    adcs  r1, r1
    lsls  r1, #16
    add   r1, ip
    lsls  r2, r3, #16
    lsrs  r3, #16
    adds  r0, r2
    adcs  r1, r3
    bx    lr
    .ltorg
