/** What `wasm32` and `cortex-m3` share: one thread, and no sockets, signals or virtual memory. */
import { HOSTED, joinPlatforms, platformFiles } from "../platforms.js";
import type { Lack } from "./target.js";

export const SIMPLE_SYSTEM = joinPlatforms(HOSTED, {
  cold: platformFiles("hosted/simple", "memory.c"),
  world: platformFiles("hosted/simple", "absent.c"),
  features: {
    foreign: platformFiles(
      "hosted",
      "foreign/driver.c foreign/queue.c foreign/values.c simple/bell.c",
    ),
  },
});

export const SOCKETS: Lack = { name: "sockets", features: ["net"], rows: ["port", "connect"] };
export const PROCESSES: Lack = { name: "processes", rows: ["process_start", "process_stop"] };
