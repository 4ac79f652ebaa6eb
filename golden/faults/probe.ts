/** Runs inside the faulty copy. Reads a request as JSON, and writes what each search caught. */
import { json } from "node:stream/consumers";
import type { CheckedLibrary } from "../../src/types/check.js";
import { runSearch, type Catch, type Search } from "./search.js";

export interface Request {
  readonly library: CheckedLibrary;
  readonly searches: readonly Search[];
}

const { library, searches } = (await json(process.stdin)) as Request;
const catches: (Catch | null)[] = [];
for (const search of searches) catches.push(await runSearch(search, library));
process.stdout.write(JSON.stringify(catches));
