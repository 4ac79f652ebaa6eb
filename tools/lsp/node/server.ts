/** The language server on this process's standard streams. */
import { PassThrough } from "node:stream";
import { createConnection } from "vscode-languageserver/node";
import manifest from "../../../package.json" with { type: "json" };
import { Lifecycle } from "../lifecycle.js";
import { serve } from "../server.js";
import { createCompilerThread } from "./explainer.js";
import {
  createNaming,
  driverFor,
  readIncluded,
  readSourcesUnder,
  savedFiles,
  type ServerOptions,
} from "./files.js";

const EXIT = JSON.stringify({ jsonrpc: "2.0", method: "exit" });
const LAST_MESSAGES_MS = 10_000;

/** The end of the input counts as an `exit`, which waits its turn behind what came before it. */
function inputEndingInExit(lifecycle: Lifecycle): PassThrough {
  const input = process.stdin.pipe(new PassThrough(), { end: false });
  const finish = (): void => {
    input.write(`Content-Length: ${EXIT.length}\r\n\r\n${EXIT}`);
    // A message that was cut short swallows the `exit`.
    setTimeout(() => process.exit(lifecycle.exitStatus), LAST_MESSAGES_MS);
  };
  process.stdin.once("end", finish).once("error", finish);
  return input;
}

/** Never settles: the connection ends the process, with the status that the protocol asks for. */
export function runServer(options: ServerOptions): Promise<never> {
  const driver = driverFor(options);
  const { standardModules } = driver;
  const library = driver.library.whole();
  const lifecycle = new Lifecycle();
  const connection = createConnection(inputEndingInExit(lifecycle), process.stdout, {
    messageStrategy: lifecycle,
  });
  lifecycle.answerRefusalsOn(connection);
  serve(connection, {
    version: manifest.version,
    library,
    standardModules,
    store: savedFiles(),
    readSourcesUnder,
    ...createNaming([...library.sources, ...standardModules.values()]),
    readIncluded: () => readIncluded(options),
    explain: createCompilerThread("explain"),
    findLimitErrors: createCompilerThread("limits"),
  });
  return new Promise(() => undefined);
}
