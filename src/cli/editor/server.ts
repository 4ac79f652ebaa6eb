/** The language server on this process's standard streams. */
import { createConnection } from "vscode-languageserver/node";
import manifest from "../../../package.json" with { type: "json" };
import { serve } from "../../lsp/server.js";
import type { LspArguments } from "../commands/lsp.js";
import { createExplainer } from "./explainer.js";
import { createNaming, libraryFor, readIncluded } from "./files.js";

/** Never settles: the connection ends the process, with the status that the protocol asks for. */
export function runServer(args: LspArguments): Promise<never> {
  const library = libraryFor(args);
  serve(createConnection(process.stdin, process.stdout), {
    version: manifest.version,
    library,
    ...createNaming(library),
    readIncluded: () => readIncluded(args),
    explain: createExplainer(),
  });
  return new Promise(() => undefined);
}
