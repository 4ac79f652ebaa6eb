/** Which folder may import which. The linter holds every import to it. */
import { posix } from "node:path";

/** Nothing here is shipped, and these three may use each other. */
const TOP = ["bench", "golden", "scripts"];

/**
 * The rows of each folder, highest first. A member imports only from the rows below its own, so
 * two members of any other row never import each other.
 */
const ROWS = {
  "": [TOP, ["tools"], ["verify"], ["interp", "cbackend"], ["src"], ["grammar"]],
  "tools/": [
    ["cli"],
    ["playground"],
    ["api", "dap", "lsp", "view"],
    ["explain", "format", "world"],
    ["host"],
    ["driver"],
  ],
  "verify/": [["testing"], ["in-place"], ["fuzz"], ["compare", "generator"], ["evaluator"]],
  "src/": [
    ["pipeline", "promises"],
    ["optimise"],
    ["lower", "rc", "segments", "termination"],
    ["in-place"],
    ["types"],
    ["resolve"],
    ["syntax", "events", "trace"],
    ["ir"],
    ["support"],
  ],
};

/** These do no I/O, so that they also run in a browser. They import only each other. */
export const PORTABLE = ["grammar/", "src/", "interp/", "verify/evaluator/", "tools/driver/"];

/** A test of any folder may use it to compile and run a program. */
const HARNESS = "verify/testing/";

const isTest = (path) => /\.test\.ts$|\/testing(\.[jt]s$|\/)/.test(path);
const isPortable = (path) => PORTABLE.some((folder) => path.startsWith(folder));

function rowProblem(folder, from, to) {
  const [own, other] = [from, to].map((path) => path.slice(folder.length).split(/[/.]/)[0]);
  if (own === other || (TOP.includes(own) && TOP.includes(other))) return undefined;
  const rowOf = (name) => ROWS[folder].findIndex((row) => row.includes(name));
  const unplaced = [own, other].find((name) => rowOf(name) < 0);
  if (unplaced) return `${folder}${unplaced} has no row in scripts/layers.js.`;
  if (rowOf(other) > rowOf(own)) return undefined;
  return `${folder}${own} may import only from the rows below it, and ${folder}${other} is not there.`;
}

/** Why one file may not import another, if it may not. Paths start at the project's root. */
export function importProblem(from, to) {
  if (to === "package.json") return undefined;
  if (isTest(from) && to.startsWith(HARNESS)) return undefined;
  // A test of one stage needs the others to make its input, so it keeps only to the outer rows.
  const folders = isTest(from) ? ["", "tools/"] : Object.keys(ROWS);
  const problem = folders
    .filter((folder) => from.startsWith(folder) && to.startsWith(folder))
    .map((folder) => rowProblem(folder, from, to))
    .find(Boolean);
  if (problem || isTest(from) || !isPortable(from) || isPortable(to)) return problem;
  return `This folder does no I/O, so it imports only from ${PORTABLE.join(", ")}.`;
}

/** The ESLint rule. Unlike `no-restricted-imports`, it also sees `import()`. */
export const rowsRule = {
  create(context) {
    const root = posix.dirname(import.meta.dirname.replaceAll("\\", "/"));
    const from = posix.relative(root, context.filename.replaceAll("\\", "/"));
    const check = ({ source }) => {
      if (typeof source?.value !== "string" || !source.value.startsWith(".")) return;
      const message = importProblem(from, posix.join(posix.dirname(from), source.value));
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      TSImportType: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
