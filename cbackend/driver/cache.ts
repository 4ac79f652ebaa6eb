/**
 * Built files, named by a hash of all that went into them. An entry is a folder that holds the
 * file and its checksum. It appears whole, by one rename, and is rebuilt if the two disagree.
 */
import { createHash } from "node:crypto";
import {
  mkdir,
  mkdtemp,
  readdir,
  readFile,
  rename,
  rm,
  stat,
  utimes,
  writeFile,
} from "node:fs/promises";
import { extname, join } from "node:path";

const PRODUCT = "product";
const CHECKSUM = "checksum";
const MINUTE_MS = 60_000;

export interface CacheLimits {
  readonly entries: number;
  readonly bytes: number;
  /** What was used more lately than this stays, since another build may be about to use it. */
  readonly graceMs: number;
}

const LIMITS: CacheLimits = { entries: 400, bytes: 256 * 2 ** 20, graceMs: 10 * MINUTE_MS };

export function hashOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}

async function checksumOf(path: string): Promise<string> {
  const [content, { mode }] = await Promise.all([readFile(path), stat(path)]);
  return `${hashOf(content)} ${(mode & 0o700).toString(8)}`;
}

/** An entry has the extension of its file. */
function productOf(entry: string): string {
  return join(entry, PRODUCT + extname(entry));
}

function remove(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true });
}

export class Cache {
  constructor(
    readonly folder: string,
    private readonly limits = LIMITS,
  ) {}

  /**
   * Gives the path of the key's file. On a miss, `make` writes it, given a scratch folder. Windows
   * runs only a file with an `extension`.
   */
  async obtain(
    key: string,
    make: (path: string, scratch: string) => Promise<void>,
    extension = "",
  ): Promise<string> {
    const entry = join(this.folder, key + extension);
    if (!(await this.isSound(entry))) {
      await this.withScratch(async (scratch) => {
        const fresh = join(scratch, "entry");
        const product = join(fresh, PRODUCT + extension);
        await mkdir(fresh);
        await make(product, scratch);
        await writeFile(join(fresh, CHECKSUM), await checksumOf(product));
        await this.publish(fresh, entry, scratch);
      });
    }
    return productOf(entry);
  }

  /** Removes what was used longest ago, abandoned scratch folders and old logs included. */
  async trim(): Promise<void> {
    const names = await readdir(this.folder);
    const items = await Promise.all(names.map((name) => measure(join(this.folder, name))));
    const oldestFirst = items.sort((left, right) => left.usedMs - right.usedMs);
    let entries = items.length;
    let bytes = items.reduce((sum, item) => sum + item.bytes, 0);
    for (const item of oldestFirst) {
      if (entries <= this.limits.entries && bytes <= this.limits.bytes) return;
      if (Date.now() - item.usedMs < this.limits.graceMs) return;
      // Windows does not remove a program while it runs.
      await remove(item.path).catch(() => undefined);
      entries--;
      bytes -= item.bytes;
    }
  }

  async withScratch<T>(work: (scratch: string) => Promise<T>): Promise<T> {
    const scratch = await mkdtemp(join(this.folder, "scratch-"));
    try {
      return await work(scratch);
    } finally {
      await remove(scratch);
    }
  }

  /** Also marks a sound entry as used now. */
  private async isSound(entry: string): Promise<boolean> {
    try {
      const expected = await readFile(join(entry, CHECKSUM), "utf8");
      if (expected !== (await checksumOf(productOf(entry)))) return false;
      await utimes(entry, new Date(), new Date());
      return true;
    } catch {
      return false;
    }
  }

  /** A rename fails if the entry exists: then another build won, or the entry is damaged. */
  private async publish(fresh: string, entry: string, scratch: string): Promise<void> {
    const moved = (from: string, to: string): Promise<boolean> =>
      rename(from, to).then(
        () => true,
        () => false,
      );
    if ((await moved(fresh, entry)) || (await this.isSound(entry))) return;
    await moved(entry, join(scratch, "damaged"));
    await rename(fresh, entry).catch(async (error: unknown) => {
      if (!(await this.isSound(entry))) throw error;
    });
  }
}

interface Item {
  readonly path: string;
  readonly usedMs: number;
  readonly bytes: number;
}

/** Another build may remove the item at any moment. */
async function measure(path: string): Promise<Item> {
  const [item, product] = await Promise.all(
    [path, productOf(path)].map((file) => stat(file).catch(() => undefined)),
  );
  return { path, usedMs: item?.mtimeMs ?? 0, bytes: (product ?? item)?.size ?? 0 };
}
