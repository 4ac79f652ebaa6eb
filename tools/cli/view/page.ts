/** Puts a recording into the page that the build made. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { packageRoot } from "../../../cbackend/package-root.js";
import { DATA_MARKER, type PageData, type Recording } from "../../view/recording.js";
import { accessing } from "../../host/failure.js";

export const PAGE_TEMPLATE_NAME = "view.html";

export function compress(bytes: Uint8Array): string {
  return deflateRawSync(bytes).toString("base64");
}

export function renderPage(recording: Recording, chunks: PageData["chunks"]): string {
  const path = join(packageRoot(), "dist", PAGE_TEMPLATE_NAME);
  const template = accessing("read", path, () => readFileSync(path, "utf8"));
  const data: PageData = { recording: compress(Buffer.from(JSON.stringify(recording))), chunks };
  return template.replace(DATA_MARKER, () => JSON.stringify(data));
}
