/**
 * `node qemu.js QEMU ARGUMENT…` runs the emulator with this process's standard input on the board's
 * UART, in the form that `runtime-c/platform/bare/board.c` reads.
 */
import { spawn } from "node:child_process";
import { pipeline } from "node:stream";

const END_OF_INPUT = "\x04";
const TAKE_NEXT_AS_IT_IS = "\x10";
const SPECIAL = new RegExp(`[${END_OF_INPUT}${TAKE_NEXT_AS_IT_IS}\r]`, "g");
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

async function* framed(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of input) {
    const quoted = chunk.toString("latin1").replace(SPECIAL, `${TAKE_NEXT_AS_IT_IS}$&`);
    yield Buffer.from(quoted, "latin1");
  }
  yield Buffer.from(END_OF_INPUT);
}

const [command, ...args] = process.argv.slice(2);
const qemu = spawn(command, args, { stdio: ["pipe", "inherit", "inherit"] });

// QEMU would end with status 0 at a signal.
for (const signal of ENDING_SIGNALS) {
  process.once(signal, () => {
    qemu.kill("SIGKILL");
    process.kill(process.pid, signal);
  });
}
qemu.on("exit", (status) => process.exit(status ?? 1));
// The program may end before its input does.
pipeline(framed(process.stdin), qemu.stdin, () => undefined);
