/* memcpy(), at more than twice the speed of newlib's for aligned blocks. */
    .syntax unified
    .thumb
    .text
    .global memcpy
    .type memcpy, %function
    .thumb_func
memcpy:
    push  {r0, r4, r5, r6, lr}
    movs  r3, r0
    orrs  r3, r1
    lsls  r3, #30
    bne   bytes
    subs  r2, #32
    blo   2f
1:  ldmia r1!, {r3, r4, r5, r6}
    stmia r0!, {r3, r4, r5, r6}
    ldmia r1!, {r3, r4, r5, r6}
    stmia r0!, {r3, r4, r5, r6}
    subs  r2, #32
    bhs   1b
2:  adds  r2, #28
    bcc   4f
3:  ldmia r1!, {r3}
    stmia r0!, {r3}
    subs  r2, #4
    bhs   3b
4:  adds  r2, #4
bytes:
    subs  r2, #1
    blo   6f
5:  ldrb  r3, [r1, r2]
    strb  r3, [r0, r2]
    subs  r2, #1
    bhs   5b
6:  pop   {r0, r4, r5, r6, pc}
