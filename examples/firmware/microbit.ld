/* The chip has 256 KB of flash and 16 KB of RAM. The link fails if the firmware needs more than this. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 32K
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 4K
}

ENTRY(start)

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    *(.text* .rodata*)
  } > FLASH

  /* It comes first, so an overflow leaves the RAM and faults. */
  .stack (NOLOAD) : {
    stack_bottom = .;
    . += 1024;
    stack_top = .;
  } > RAM

  .data : ALIGN(8) {
    data_start = .;
    *(.data*)
    data_end = .;
  } > RAM AT > FLASH
  data_image = LOADADDR(.data);

  .bss (NOLOAD) : {
    *(.bss* COMMON)
    bss_end = .;
  } > RAM

  /DISCARD/ : { *(.ARM.exidx*) }
}
