/** For tests: a library and a host, compiled and run. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import type { EventScript, ScriptEvent } from "../../src/events/events.js";
import type { Program } from "../../src/ir/ir.js";
import { CHANNELS } from "../../src/ir/outside.js";
import { bytesLiteral, floatLiteral, intLiteral } from "../emit/syntax.js";
import { type Run, compiler, execute, inScratchFolder } from "../testing.js";
import { emitLibrary } from "./index.js";

export const STRICT = ["-std=c11", "-Wall", "-Wextra", "-Werror"];

export function hasTool(name: string): boolean {
  return execute(name, ["--version"]).status === 0;
}

/** Gives the tool's output. */
export function succeed(tool: string, args: readonly string[]): string {
  const { status, stdout, stderr } = execute(tool, args);
  expect(status, stderr).toBe(0);
  return stdout;
}

export function cc(args: readonly string[]): void {
  succeed(compiler!.path, [...compiler!.args, ...args]);
}

/** Gives the path of the source. */
export function writeLibrary(
  folder: string,
  prefix: string,
  program: Program,
  recordable = false,
): string {
  const headerName = `${prefix}.h`;
  const { source, header } = emitLibrary(program, { prefix, headerName, folder, recordable });
  writeFileSync(join(folder, headerName), header);
  writeFileSync(join(folder, `${prefix}.c`), source);
  return join(folder, `${prefix}.c`);
}

/** What each host begins with. `report` prints a status, and the error if there is one. */
const HOST_OPENING = `#include "app.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define RZ_NAN NAN
#define RZ_INFINITY INFINITY
void to_output(void *context, const char *bytes, size_t size) { fwrite(bytes, 1, size, context); }
void to_error(void *context, const char *bytes, size_t size) { (void)context; fwrite(bytes, 1, size, stderr); }
app_config config_of(size_t size) {
  static char memory[1 << 28];
  return (app_config){.memory = memory + 1, .memory_size = size, .write = to_output, .context = stdout};
}
void report(app_status status) {
  static const char *const names[] = {"ok", "finished", "error", "memory", "stack", "not started", "busy", "bad"};
  const app_error *error = app_last_error();
  printf("[%s", names[status]);
  if (error) printf(" %s:%d: %s", error->file, error->line, error->message);
  printf("]\\n");
}
`;

export interface HostOptions {
  readonly recordable?: boolean;
  /** More files and flags. */
  readonly args?: readonly string[];
}

/** `main` is the body of the host's, and `definitions` come before it. */
export function runHost(
  program: Program,
  main: string,
  { recordable, args = [] }: HostOptions = {},
  definitions = "",
): Promise<Run> {
  return inScratchFolder((folder) => {
    const [host, executable] = [join(folder, "host.c"), join(folder, "host")];
    writeFileSync(host, `${HOST_OPENING}${definitions}\nint main(void) {\n${main}\n}\n`);
    const library = writeLibrary(folder, "app", program, recordable);
    cc([...STRICT, library, host, ...args, "-o", executable]);
    return execute(executable);
  });
}

function callOf(event: ScriptEvent): string {
  if (event.kind === "advance") return `app_advance(${event.milliseconds});`;
  const { row, value } = event;
  const send = (args: string): string => `app_send_${row.name}(${args});`;
  if (typeof value === "string") return send(`${bytesLiteral(value)}, ${value.length}`);
  if (typeof value === "bigint") return send(intLiteral(value));
  return send(typeof value === "number" ? floatLiteral(value) : String(value ?? ""));
}

/** Plays a script. A failure goes to standard error, as an executable would write it. */
export function runScript(
  program: Program,
  script: EventScript,
  options?: HostOptions,
): Promise<Run> {
  const { channels } = program.outside;
  const events = script.events.filter(
    (each) => each.kind === "advance" || channels.includes(each.row),
  );
  const closes = !script.isWhole && channels.includes(CHANNELS.console_closed);
  const main = `
    app_config config = config_of((1 << 28) - 1);
    config.seed = ${BigInt.asUintN(64, script.seed ?? 0n)}u;
    config.stack_size = 4 << 20;
    app_start(&config);
    ${events.map(callOf).join("\n")}
    ${closes ? "app_send_console_closed();" : ""}
    const app_error *error = app_last_error();
    if (error) fprintf(stderr, "%s:%d:%d: %s", error->file, error->line, error->column, error->message);
    return app_stop();`;
  return runHost(program, main, options);
}
