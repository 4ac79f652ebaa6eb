# `make` builds the thermostat and runs it on QEMU's micro:bit. It needs the Debian packages
# gcc-arm-none-eabi and qemu-system-arm.
#
#   make firmware    only builds
#   make soak        takes a million steps, and shows the memory before and after
#   make replay      records five seconds over the UART, and opens them in the debugger

RIZZO ?= $(if $(wildcard ../../bin/rizzo.js),node ../../bin/rizzo.js,rizzo)
BUILD ?= build

CC = $(call need,arm-none-eabi-gcc,gcc-arm-none-eabi)arm-none-eabi-gcc
CFLAGS = -mcpu=cortex-m0 -mthumb -Os -std=c11 -ffreestanding -Wall -Wextra -I$(BUILD)
LDFLAGS = -nostdlib -T microbit.ld -Wl,--gc-sections,--print-memory-usage
QEMU = $(call need,qemu-system-arm,qemu-system-arm)qemu-system-arm \
  -machine microbit -display none -monitor none -serial stdio -no-reboot

FIRMWARE = $(BUILD)/thermostat.elf
SOURCES = main.c board.c startup.c $(BUILD)/thermostat.c

need = $(if $(shell command -v $(1)),,$(error $(1) is missing; Debian's package is $(2)))

.PHONY: run firmware soak replay clean

run: $(FIRMWARE)
	$(QEMU) -kernel $<

firmware: $(FIRMWARE)

soak: $(FIRMWARE)
	printf sq | $(QEMU) -kernel $<

replay: $(BUILD)/uart.events
	$(RIZZO) debug thermostat.rizz --memory constant-time --events $<

clean:
	rm -f $(FIRMWARE) $(BUILD)/thermostat.c $(BUILD)/thermostat.h $(BUILD)/uart.events

$(BUILD)/thermostat.c: thermostat.rizz
	$(RIZZO) check $< --productive
	$(RIZZO) build $< --library --recordable --memory constant-time -o $(BUILD)/thermostat

$(FIRMWARE): $(SOURCES) board.h startup.h microbit.ld
	$(CC) $(CFLAGS) $(LDFLAGS) $(SOURCES) -lgcc -o $@

$(BUILD)/uart.events: $(FIRMWARE)
	(printf r; sleep 2; printf ++; sleep 3; printf q) | $(QEMU) -kernel $< > $@
