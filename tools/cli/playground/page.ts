/** The playground as one file: the page that the build made, and the files that it reads. */
import { join } from "node:path";
import { packageRoot } from "../../../cbackend/package-root.js";
import { SOURCE_EXTENSION } from "../../driver/file-system.js";
import { STANDARD_FOLDER, STORED_LIBRARY_NAME } from "../../driver/library.js";
import { disk } from "../../host/files.js";
import { EXAMPLES_FOLDER, FILES_MARKER } from "../../playground/protocol.js";
import { TEMPLATE_NAME, WORKER_NAME } from "../../playground/protocol.js";
import { PAGE_TEMPLATE_NAME } from "../../view/template.js";
import { compress } from "../view/page.js";

function textOf(path: string): string {
  return new TextDecoder().decode(disk.read(join(packageRoot(), path)));
}

function pathsIn(folder: string): string[] {
  const names = disk.namesIn(join(packageRoot(), folder)).sort();
  return names.map((name) => `${folder}/${name}`);
}

function filesBelow(path: string): string[] {
  return disk.isFolder(join(packageRoot(), path)) ? pathsIn(path).flatMap(filesBelow) : [path];
}

export function renderPlayground(): string {
  const built = [STORED_LIBRARY_NAME, PAGE_TEMPLATE_NAME, WORKER_NAME];
  const sources = [...filesBelow(STANDARD_FOLDER), ...pathsIn(EXAMPLES_FOLDER)];
  const paths = [
    ...built.map((name) => `dist/${name}`),
    ...sources.filter((path) => path.endsWith(SOURCE_EXTENSION)),
  ];
  const files = Object.fromEntries(paths.map((path) => [path, textOf(path)]));
  const packed = compress(Buffer.from(JSON.stringify(files)));
  return textOf(`dist/${TEMPLATE_NAME}`).replace(FILES_MARKER, () => packed);
}
