#!/usr/bin/env node
import { existsSync, readFileSync } from "node:fs";
import { BUNDLE_URL, runBundle } from "./load-bundle.js";

if (existsSync(BUNDLE_URL)) {
  runBundle(readFileSync(BUNDLE_URL, "utf8"));
} else {
  console.error("rizzo: error: this checkout is not built; run `npm install` in it first");
  process.exitCode = 2;
}
