/** A library on the smallest ARM processor, and `examples/firmware/` on QEMU's micro:bit. */
import { execa } from "execa";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../verify/testing/scratch-folder.js";
import { packageRoot } from "../package-root.js";
import { compile } from "../testing.js";
import { STRICT, hasTool, succeed, writeLibrary } from "./testing.js";

const FIRMWARE = join(packageRoot(), "examples/firmware");
const QEMU = "-machine microbit -display none -monitor none -serial stdio -no-reboot".split(" ");
const KB = 1000;
const KIB = 1024;

function sizesOf(path: string) {
  const [text, data, bss] = succeed("arm-none-eabi-size", [path]).match(/\d+/g)!.map(Number);
  return { flash: text + data, ram: data + bss };
}

test("a controller fits a Cortex-M0, and needs no C library", ({ skip }) => {
  skip(!hasTool("arm-none-eabi-gcc"), "arm-none-eabi-gcc is not installed");
  const text = readFileSync(join(import.meta.dirname, "control.rizz"), "utf8");
  const source = writeLibrary(scratchFolder().path, "app", compile(text, 2));
  const object = `${source}.o`;
  const flags = ["-mcpu=cortex-m0", "-mthumb", "-Os", "-ffreestanding", ...STRICT];
  succeed("arm-none-eabi-gcc", [...flags, "-c", source, "-o", object]);

  expect(sizesOf(object).flash).toBeLessThanOrEqual(14 * KB);
  expect(sizesOf(object).ram).toBeLessThanOrEqual(2 * KB);
  const names = succeed("arm-none-eabi-nm", ["-g", object]).match(/\w \w+$/gm)!;
  expect(names).toContain("T app_start");
  expect(names.filter((name) => !/^(U mem|U __aeabi_|U __gnu_|[^U] app_)/.test(name))).toEqual([]);
});

/** Types each key once the UART has sent what stands before it, and gives all that it sent. */
async function converse(firmware: string, turns: [RegExp, string][]): Promise<string> {
  const board = execa("qemu-system-arm", [...QEMU, "-kernel", firmware]);
  onTestFinished(() => void board.kill());
  let sent = "";
  for await (const line of board) {
    sent += `${line}\n`;
    if (turns[0]?.[0].test(sent)) board.stdin.write(turns.shift()![1]);
  }
  return sent;
}

test("the thermostat fits, does not grow, and its recording replays", async ({ skip }) => {
  const missing = ["arm-none-eabi-gcc", "qemu-system-arm", "make"].find((tool) => !hasTool(tool));
  skip(missing !== undefined, `${missing} is not installed`);
  const folder = scratchFolder();
  succeed("make", ["-C", FIRMWARE, `BUILD=${folder.path}`, "firmware"]);
  const firmware = join(folder.path, "thermostat.elf");
  expect(sizesOf(firmware).flash).toBeLessThanOrEqual(32 * KIB);
  expect(sizesOf(firmware).ram).toBeLessThanOrEqual(4 * KIB);

  const soaked = await converse(firmware, [[/^# keys/, "sq"]]);
  expect(soaked).toMatch(
    /after 1000 steps: (heap \d+ now, \d+ at most).*\n# after 1000000 steps: \1/,
  );

  const sent = await converse(firmware, [
    [/^# keys/, "r"],
    [/^format 2[^]*^advance [^]*^call .*read_temperature/m, "----"],
    [/heater off/, "q"],
  ]);
  const printed = sent.slice(sent.indexOf("\nformat 2")).match(/(?<=^# ).*/gm)!;
  expect(printed).toContain("target 18.0");
  folder.write("uart.events", sent);
  const program = [join(FIRMWARE, "thermostat.rizz"), "--memory", "constant-time"];
  const replay = await folder.rizzo(["debug", ...program, "--events", "uart.events"], {
    input: "continue\n",
  });
  expect(replay.stdout.match(/(target|heater o\w+ at) [\d.]+$/gm)).toEqual(printed);
}, 600_000);
