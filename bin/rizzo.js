#!/usr/bin/env node
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const BUNDLE = fileURLToPath(new URL("../dist/rizzo.cjs", import.meta.url));

if (existsSync(BUNDLE)) {
  createRequire(import.meta.url)(BUNDLE);
} else {
  console.error("rizzo: error: this checkout is not built; run `npm install` in it first");
  process.exitCode = 2;
}
