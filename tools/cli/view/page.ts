/** The viewer's page, with Node's files and its compression. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { packageRoot } from "../../../cbackend/package-root.js";
import type { PageData, Recording } from "../../view/recording.js";
import { fillTemplate, PAGE_TEMPLATE_NAME } from "../../view/template.js";
import { accessing } from "../../host/failure.js";

export function compress(bytes: Uint8Array): string {
  return deflateRawSync(bytes).toString("base64");
}

export function renderPage(recording: Recording, chunks: PageData["chunks"]): string {
  const path = join(packageRoot(), "dist", PAGE_TEMPLATE_NAME);
  const template = accessing("read", path, () => readFileSync(path, "utf8"));
  return fillTemplate(template, recording, chunks, compress);
}
