/** What the command says of a target, which needs none of its tools. */
import { expect, test } from "vitest";
import { HELLO, scratchFolder } from "../../verify/testing/scratch-folder.js";

const READS_A_FILE = `import "std/file"
fun load path = File.read path
fun entry _ = print (load "notes.txt")
`;

test("what a target lacks is an error at the user's use", async () => {
  const folder = scratchFolder({ "app.rizz": READS_A_FILE });
  const { exitCode, stderr } = await folder.rizzo("build app.rizz --emit-c --target cortex-m3");
  expect(exitCode).toBe(1);
  expect(stderr).toContain(
    "app.rizz:2:17: error: this needs files, which the target cortex-m3 does not have",
  );
});

test.each([
  ["build", "wasm32", "clang", "clang"],
  ["build", "cortex-m3", "arm-none-eabi-gcc", "gcc-arm-none-eabi"],
  ["run", "cortex-m3", "qemu-system-arm", "qemu-system-arm"],
])("%s --target %s names %s, if it is missing", async (command, target, tool, debianPackage) => {
  const folder = scratchFolder({ "app.rizz": HELLO });
  const options = { input: "", env: { PATH: folder.path } };
  const { exitCode, stderr } = await folder.rizzo(
    `${command} app.rizz --target ${target}`,
    options,
  );
  expect(exitCode).toBe(2);
  expect(stderr).toContain(`--target ${target} needs ${tool}, which was not found`);
  expect(stderr).toContain(`install the package ${debianPackage}`);
});
