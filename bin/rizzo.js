#!/usr/bin/env node
import { existsSync } from "node:fs";

const bundle = new URL("../dist/rizzo.js", import.meta.url);
if (existsSync(bundle)) {
  await import(bundle.href);
} else {
  console.error("rizzo: error: this checkout is not built; run `npm install` in it first");
  process.exitCode = 2;
}
