/** Puts a recording into the page that the build made. */
import { DATA_MARKER, type PageData, type Recording } from "./recording.js";
import type { Compress } from "./run-writer.js";

export const PAGE_TEMPLATE_NAME = "view.html";

export function fillTemplate(
  template: string,
  recording: Recording,
  chunks: PageData["chunks"],
  compress: Compress,
): string {
  const json = new TextEncoder().encode(JSON.stringify(recording));
  const data: PageData = { recording: compress(json), chunks };
  return template.replace(DATA_MARKER, () => JSON.stringify(data));
}
