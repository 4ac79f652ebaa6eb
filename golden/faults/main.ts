/** `npm run faults [-- WORD...]`: plants each fault, or those named, and shows what catches it. */
import { checkLibrarySources } from "../../tools/driver/library.js";
import { installed } from "../../tools/host/installation.js";
import type { Net } from "../../verify/fuzz/finding.js";
import { Copy } from "./copy.js";
import { StalePatch, type Fault } from "./fault.js";
import { FAULTS } from "./faults.js";
import type { Catch, Search } from "./search.js";

/** A fault that this many programs do not show has survived. */
const PROGRAMS = 200;

/** What these report is a patch that broke the build, which proves nothing. */
const NOT_A_CATCH: readonly Net[] = ["front end", "compiler", "C compiler"];

const library = checkLibrarySources(installed());
const nameWidth = Math.max(...FAULTS.map(({ name }) => name.length));

function searchesFor({ part, configuration, focus }: Fault): Search[] {
  const native = part === "C runtime" || part === "shipped";
  const search = { firstSeed: 1, lastSeed: PROGRAMS, configuration, focus, native, check: true };
  return part === "counting" ? [search, { ...search, check: false }] : [search];
}

function describeCatch(caught: Catch | null): string {
  if (caught === null) return `SURVIVED ${PROGRAMS} programs`;
  const { net, kind, description } = caught.finding;
  if (NOT_A_CATCH.includes(net)) return `BROKE the ${net}: ${description}`;
  const hasKinds = net === "simulator" || net === "shipped build";
  return `${net}${hasKinds ? ` (${kind})` : ""} at seed ${caught.seed}`;
}

function printRow(fault: Fault, text: string): void {
  console.log(`${fault.part.padEnd(10)} ${fault.name.padEnd(nameWidth)}  ${text}`);
}

/** Gives the searches that caught it, each narrowed to its one seed; nothing if any missed. */
async function hunt(copy: Copy, fault: Fault): Promise<Search[] | undefined> {
  const searches = searchesFor(fault);
  const catches = await copy.probeWith(fault, { library, searches });
  printRow(fault, catches.map(describeCatch).join("; checker off: "));
  const narrowed = catches.flatMap((caught, index) => {
    if (caught === null || NOT_A_CATCH.includes(caught.finding.net)) return [];
    return [{ ...searches[index], firstSeed: caught.seed, lastSeed: caught.seed }];
  });
  return narrowed.length === searches.length ? narrowed : undefined;
}

/** A catch counts only if the same program passes without the fault. */
async function passesUnharmed(copy: Copy, searches: readonly Search[]): Promise<boolean> {
  const distinct = new Map(searches.map((search) => [JSON.stringify(search), search]));
  const catches = await copy.probe({ library, searches: [...distinct.values()] });
  const failures = catches.filter((caught) => caught !== null);
  for (const { seed, finding } of failures) {
    console.log(`Seed ${seed} fails with no fault planted: ${finding.description}`);
  }
  return failures.length === 0;
}

async function proveNets(copy: Copy, faults: readonly Fault[]): Promise<boolean> {
  const caught: Search[][] = [];
  for (const fault of faults) {
    try {
      const searches = await hunt(copy, fault);
      if (searches) caught.push(searches);
    } catch (error) {
      if (!(error instanceof StalePatch)) throw error;
      printRow(fault, `STALE: ${error.message}`);
    }
  }
  if (!(await passesUnharmed(copy, caught.flat()))) return false;
  console.log(`\n${caught.length} of ${faults.length} faults were caught.`);
  return caught.length === faults.length;
}

async function main(words: readonly string[]): Promise<number> {
  const isNamed = ({ part, name }: Fault): boolean =>
    words.some((word) => `${part} ${name}`.includes(word));
  const faults = words.length === 0 ? FAULTS : FAULTS.filter(isNamed);
  if (faults.length === 0) {
    console.error(`No fault has ${words.join(" or ")} in its name.`);
    return 2;
  }
  const copy = new Copy();
  process.once("exit", () => copy.remove());
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
  return (await proveNets(copy, faults)) ? 0 : 1;
}

process.exitCode = await main(process.argv.slice(2));
