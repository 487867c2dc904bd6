/* The factory page, from the file that PAGE names. */
    .section .rodata
    .global factory_page
factory_page:
    .incbin PAGE
