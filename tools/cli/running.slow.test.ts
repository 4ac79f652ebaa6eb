import { execa } from "execa";
import { once } from "node:events";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findCompiler } from "../../cbackend/index.js";
import { ECHO, HELLO, scratchFolder } from "../../verify/testing/scratch-folder.js";

const hasCompiler = (await findCompiler()) !== undefined;
const DICE = "fun entry _ = console_out_signal (const (random_int 1000000000))";

describe.each(hasCompiler ? ["sim", "run"] : ["sim"])("%s", (command) => {
  test("reads standard input, and replays what it recorded", async () => {
    const { rizzo } = scratchFolder({ "a.rizz": ECHO });
    const expected = { exitCode: 0, stdout: "> \n> a\n> b\n", stderr: "" };
    const live = await rizzo(`${command} a.rizz --record a.events`, { input: "a\nb" });
    expect(live).toMatchObject(expected);
    expect(await rizzo(`${command} a.rizz --events a.events`)).toMatchObject(expected);
  });

  test("keeps the output before a runtime error, and gives its place", async () => {
    const text = `fun entry _ =\n  let _ = console_out_signal (const 1) in\n  1 / random_int 1`;
    const { exitCode, stdout, stderr } = await scratchFolder({ "a.rizz": text }).rizzo(
      `${command} a.rizz`,
    );
    expect({ exitCode, stdout }).toEqual({ exitCode: 1, stdout: "1\n" });
    expect(stderr).toMatch(/^a\.rizz:3:\d+: runtime error: division by zero\n$/);
  });

  test.each(["SIGINT", "SIGTERM"] as const)("ends at %s", async (signal) => {
    const running = scratchFolder({ "a.rizz": ECHO }).rizzo(`${command} a.rizz`, {});
    await once(running.stdout, "data");
    running.kill(signal);
    // The result comes only when the program itself has let go of the output.
    expect(await running).toMatchObject({ signal, stderr: "" });
  });
});

test("run uses the simulator when there is no C compiler, and says so", async () => {
  const { path, rizzo } = scratchFolder({ "a.rizz": HELLO });
  const result = await rizzo("run a.rizz", { input: "", env: { PATH: path, CC: "" } });
  expect(result).toMatchObject({ exitCode: 0, stdout: "hello\n" });
  expect(result.stderr).toMatch(/no C compiler.*simulator/);
});

test("a script without a seed draws the same numbers in sim, debug and view", async () => {
  const { read, rizzo } = scratchFolder({ "a.rizz": DICE, "a.events": "" });
  const { stdout } = await rizzo("sim a.rizz --events a.events --record sim.events");
  const debugged = await rizzo("debug a.rizz --events a.events", { input: "continue\n" });
  expect(debugged.stdout).toContain(`(rizzo) continue\n${stdout}`);
  await rizzo("view a.rizz --events a.events --record view.events");
  expect(read("view.events")).toBe(read("sim.events"));
});

test("input that is read ahead has no lines for a program that takes only keys", async () => {
  const { read, rizzo } = scratchFolder({ "a.rizz": ECHO.replace("console)", "keyboard)") });
  await rizzo("view a.rizz --seed 1 --record a.events", { input: "a\n" });
  expect(read("a.events")).toBe("# Rizzo events, format 1\nseed 1\nkey a\nkey Enter\n");
});

describe.runIf(hasCompiler)("with a C compiler", () => {
  test("sim and run write the same counters and trace", async () => {
    const { read, rizzo } = scratchFolder({ "a.rizz": ECHO });
    for (const command of ["sim", "run"]) {
      const outputs = `--stats ${command}.json --trace ${command}.jsonl`;
      await rizzo(`${command} a.rizz ${outputs}`, { input: "a\nb\n" });
    }
    expect(JSON.parse(read("sim.json"))).toMatchObject({ steps: 2, liveAtExit: 0 });
    expect(JSON.parse(read("run.json"))).toEqual(JSON.parse(read("sim.json")));
    expect(read("sim.jsonl")).toMatch(/^\{"format":"rizzo-trace","version":1\}\n/);
    expect(read("run.jsonl")).toBe(read("sim.jsonl"));
  });

  test("one seed gives one number, in the simulator and in a built executable", async () => {
    const { path, rizzo } = scratchFolder({ "dice.rizz": DICE });
    expect(await rizzo("build dice.rizz")).toMatchObject({ exitCode: 0, stdout: "", stderr: "" });
    const { stdout } = await execa(join(path, "dice"), ["--seed", "7"]);
    expect((await rizzo("sim dice.rizz --seed 7")).stdout).toBe(`${stdout}\n`);
    expect((await rizzo("sim dice.rizz --seed 8")).stdout).not.toBe(`${stdout}\n`);
    expect((await rizzo("diff dice.rizz")).exitCode).toBe(0);
  });

  test("build --stats makes an executable that writes its counters", async () => {
    const { path, read, rizzo } = scratchFolder({ "a.rizz": ECHO });
    await rizzo("build a.rizz -o app --stats counts.json");
    await execa("./app", { cwd: path, input: "a\n" });
    expect(JSON.parse(read("counts.json"))).toMatchObject({ steps: 1 });
  });

  test("build --emit-c writes C that compiles on its own", async () => {
    const { path, rizzo } = scratchFolder({ "a.rizz": HELLO });
    await rizzo("build a.rizz --emit-c");
    await execa(process.env.CC || "cc", ["-std=c11", "a.c", "-o", "a"], { cwd: path });
    expect((await execa(join(path, "a"))).stdout).toBe("hello");
  });

  test("a failing C compiler is named, and its complaint is not shown", async () => {
    const { rizzo, write } = scratchFolder({ "a.rizz": HELLO });
    const text = '#!/bin/sh\n[ "$1" = --version ] && exit 0\necho grumble >&2\nexit 1\n';
    chmodSync(write("broken-cc", text), 0o700);
    const { exitCode, stderr } = await rizzo("build a.rizz --cc ./broken-cc");
    expect(exitCode).not.toBe(0);
    expect(stderr).toContain("broken-cc");
    expect(stderr).not.toContain("grumble");
  });

  test("diff turns standard input into events", async () => {
    const result = await scratchFolder({ "a.rizz": ECHO }).rizzo("diff a.rizz", {
      input: "a\nb\n",
    });
    expect(result).toMatchObject({ exitCode: 0, stderr: "" });
    expect(result.stdout).toMatch(/agree.*source evaluator.*2 steps/);
  });

  test("diff gives status 3 when the C compiler builds another program", async () => {
    const { rizzo, write } = scratchFolder({ "a.rizz": HELLO });
    const noise = write(
      "noise.c",
      "#include <unistd.h>\n__attribute__((destructor)) static void noise(void) { _exit(5); }\n",
    );
    const compiler = process.env.CC || "cc";
    const text = `#!/bin/sh\ncase " $* " in *" -c "*) ;; *) set -- '${noise}' "$@" ;; esac\nexec ${compiler} "$@"\n`;
    chmodSync(write("noisy-cc", text), 0o700);
    const { exitCode, stdout } = await rizzo("diff a.rizz --cc ./noisy-cc");
    expect(stdout).toContain("First difference");
    expect(exitCode).toBe(3);
  });
});
