/** The handlers of `std/file` and `std/process`, and the feeds that are open. */
import { spawn } from "node:child_process";
import { mkdirSync, renameSync } from "node:fs";
import { Transcoder } from "../../../src/events/encoding.js";
import { messageOf, type Address, type Message } from "../../../src/events/events.js";
import type { Eventually } from "../../../src/events/world.js";
import type { FILES } from "../../../src/ir/features/files.js";
import { bytesToText } from "../../../src/support/values/bytes.js";
import { callsOf, type Feature, type FeatureHost } from "../features/feature.js";
import type { Source } from "../sources.js";
import { answer, failed, pathOf } from "./answers.js";
import { Child } from "./child.js";
import type { Feed, Wake } from "./feed.js";
import { Reading } from "./reading.js";
import { append, info, list, readPart, realPath, remove, replace } from "./whole.js";

const LAST_EVENT = /^[EFKX]/;

interface Entry extends Source {
  readonly feed: Feed;
  /** From when its channel opens until its last event. */
  address?: Address;
}

class Feeds {
  private readonly host: FeatureHost;
  private readonly entries = new Map<bigint, Entry>();
  private readonly children = new Set<Child>();
  private readonly finished: Address[] = [];
  private count = 0n;

  constructor(host: FeatureHost) {
    this.host = host;
  }

  /** Gives the new feed's number. */
  add(create: (wake: Wake) => Feed): string {
    const entry: Entry = {
      feed: create(() => entry.address && this.host.offer(entry)),
      next: () => this.nextOf(entry),
    };
    this.entries.set(++this.count, entry);
    return `${this.count}`;
  }

  startChild(command: string, byLines: boolean): Eventually<string> {
    const [program, ...args] = command.split("\0").slice(0, -1).map(bytesToText);
    if (!program) return "FENOENT";
    try {
      const process = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"] });
      if (process.pid === undefined) {
        return new Promise((resolve) => process.on("error", (error) => resolve(failed(error))));
      }
      return `R${this.add((wake) => this.adopt(new Child(process, byLines, wake)))}`;
    } catch (error) {
      return failed(error);
    }
  }

  stopChild(number: bigint): void {
    const feed = this.entries.get(number)?.feed;
    if (feed instanceof Child) feed.close();
  }

  open(address: Address): void {
    const entry = this.entries.get(address.argument);
    if (entry === undefined) return;
    entry.address = address;
    this.host.offer(entry);
  }

  close(number: bigint): void {
    const entry = this.entries.get(number);
    if (entry === undefined) return;
    this.entries.delete(number);
    entry.address = undefined;
    entry.feed.close();
  }

  endStep(): void {
    for (const address of this.finished.splice(0)) this.host.finish(address);
  }

  async stop(): Promise<void> {
    for (const number of this.entries.keys()) this.close(number);
    for (const child of this.children) await child.reaped;
  }

  private adopt(child: Child): Child {
    this.children.add(child);
    void child.reaped.then(() => this.children.delete(child));
    return child;
  }

  private nextOf({ address, feed }: Entry): Message | undefined {
    if (address === undefined) return undefined;
    let value: string | undefined;
    try {
      value = feed.next();
    } catch (error) {
      value = failed(error);
    }
    if (value === undefined) return undefined;
    if (LAST_EVENT.test(value)) {
      this.close(address.argument);
      this.finished.push(address);
    }
    return messageOf(address.row, value, address.argument);
  }
}

function read(path: string, asText: boolean): string {
  const bytes = readPart(path);
  return asText ? new Transcoder().convert(bytes, true) : bytes;
}

export function startFiles(host: FeatureHost): Feature {
  const feeds = new Feeds(host);
  return {
    call: callsOf<typeof FILES>({
      file_read: (path, asText) => answer(() => read(path, asText)),
      file_read_part: (path, offset, count) => answer(() => readPart(path, offset, count)),
      file_write: (path, bytes) => answer(() => replace(path, bytes)),
      file_append: (path, bytes) => answer(() => append(path, bytes)),
      file_list: (path) => answer(() => list(path)),
      file_make_folder: (path) => answer(() => mkdirSync(pathOf(path))),
      file_remove: (path) => answer(() => remove(path)),
      file_rename: (from, to) => answer(() => renameSync(pathOf(from), pathOf(to))),
      file_info: (path) => answer(() => info(path)),
      file_real_path: (path) => answer(() => realPath(path)),
      file_open: (path, manner) =>
        answer(() => feeds.add((wake) => new Reading(path, manner, wake))),
      process_start: (command, byLines) => feeds.startChild(command, byLines),
      process_stop: (number) => feeds.stopChild(number),
    }),
    open: (address) => feeds.open(address),
    close: (address) => feeds.close(address.argument),
    endStep: () => feeds.endStep(),
    stop: () => feeds.stop(),
  };
}
