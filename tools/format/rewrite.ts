/** Gives a file new contents, whole or not at all. Its owner, permissions and links stay. */
import * as fs from "node:fs";
import { withDraftBeside } from "../host/outputs.js";

/** False if this process may not hand the draft to the file's owner and group. */
function makeLike(draft: string, { uid, gid, mode }: fs.Stats): boolean {
  const made = fs.statSync(draft);
  try {
    if (made.uid !== uid || made.gid !== gid) fs.chownSync(draft, uid, gid);
  } catch {
    return false;
  }
  fs.chmodSync(draft, mode);
  return true;
}

function overwrite(path: string, contents: Uint8Array): void {
  fs.writeFileSync(path, contents, { flag: "r+", flush: true });
  fs.truncateSync(path, contents.length);
}

/**
 * A draft is moved into place. That would part a file from its other names or from its owner, so
 * such a file is written over, once the draft has shown that there is room, and restored on failure.
 */
export function rewriteFile(path: string, original: Uint8Array, contents: Uint8Array): void {
  const destination = fs.realpathSync.native(path);
  fs.accessSync(destination, fs.constants.W_OK);
  const stats = fs.statSync(destination);
  const isMoved = withDraftBeside(destination, (draft) => {
    fs.writeFileSync(draft, contents, { flush: true });
    if (stats.nlink > 1 || !makeLike(draft, stats)) return false;
    fs.renameSync(draft, destination);
    return true;
  });
  if (isMoved) return;
  try {
    overwrite(destination, contents);
  } catch (error) {
    overwrite(destination, original);
    throw error;
  }
}
