import { constants, copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../../cbackend/package-root.js";
import { printable } from "../../../src/support/diagnostics/render.js";
import { accessing, EXIT_STATUS, usageFailure } from "../../host/failure.js";
import { disk } from "../../host/files.js";
import { print } from "../../host/print.js";
import { defineCommand } from "../command.js";

const TEMPLATE = join("examples", "starter");

function asShellWord(path: string): string {
  const word = path.startsWith("-") ? `./${path}` : path;
  return /^[\p{L}\d_./+-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function create(folder: string): number {
  if (folder === "") throw usageFailure("name the project's folder, as in `rizzo new app`");
  if (disk.identityOf(folder) !== undefined) {
    // What a tool such as git has hidden there does not make the folder a project.
    const isFree = disk.isFolder(folder) && disk.namesIn(folder).every((name) => name[0] === ".");
    const hint = "choose another name, or an empty folder";
    if (!isFree) throw usageFailure(`${printable(folder)} exists already`, hint);
  }
  const template = join(packageRoot(), TEMPLATE);
  const names = disk.namesIn(template).sort();
  accessing("write", folder, () => {
    mkdirSync(folder, { recursive: true });
    for (const name of names) {
      copyFileSync(join(template, name), join(folder, name), constants.COPYFILE_EXCL);
    }
  });
  const steps = [`cd ${printable(asShellWord(folder))}`, "rizzo test", "rizzo run main.rizz"];
  print(`Made ${printable(folder)} with ${names.join(", ")}. Next:\n\n`);
  print(steps.map((step) => `  ${step}\n`).join(""));
  return EXIT_STATUS.success;
}

export const newCommand = defineCommand({
  usage: "new <name>",
  summary: "Make a small project with tests, in a new folder",
  examples: [["$0 new app", "Make the folder app"]],
  options: (parser) =>
    parser.positional("name", { describe: "The folder", type: "string", demandOption: true }),
  execute: ({ name }) => create(name),
});
