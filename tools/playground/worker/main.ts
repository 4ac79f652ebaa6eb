/** A worker's start. The page has one for the editor, one for each run and one for each replay. */
import { Driver } from "../../driver/driver.js";
import { Rejection } from "../../driver/errors.js";
import type { Reply, Request, Services } from "../protocol.js";
import { Language } from "./language.js";
import { packedSystem } from "./packed-system.js";
import { cOf, irOf } from "./programs.js";
import { Runs } from "./runs.js";

declare const self: {
  onmessage: (event: { data: Request }) => void;
  postMessage(reply: Reply): void;
};

let driver: Driver;
let language: Language;
let runs: Runs;

const services: Services = {
  install(files) {
    driver = new Driver({ system: packedSystem(files), root: "" });
    language = new Language(driver);
    runs = new Runs(driver, (progress) => self.postMessage({ progress }));
  },
  check: (source) => language.check(source),
  hover: (source, offset) => language.hover(source, offset),
  complete: (source, offset) => language.complete(source, offset),
  hints: (source) => language.hints(source),
  irOf: (draft) => irOf(driver, draft),
  cOf: (draft) => cOf(driver, draft),
  run: (draft) => runs.run(draft),
  input: (input) => runs.input(input),
  replay: (draft, recording) => runs.replay(draft, recording),
};

function describeFailure(error: unknown): string {
  if (error instanceof Rejection) return error.message;
  // Browsers differ in the class and the words that they give an overflow.
  if (/call stack|too much recursion/.test(String(error))) {
    return "The program is nested too deeply for the browser's stack. The rizzo command has a larger one.";
  }
  return `Internal error: ${String(error)}`;
}

async function answer({ id, name, args }: Request): Promise<void> {
  const service = services[name] as (...args: readonly unknown[]) => unknown;
  try {
    self.postMessage({ id, result: await service(...args) });
  } catch (error) {
    self.postMessage({ id, failure: describeFailure(error) });
  }
}

self.onmessage = ({ data }) => void answer(data);
