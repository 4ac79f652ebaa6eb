/** `control.rizz`: a fixed graph on one clock, which an event script drives. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { LineTrial } from "../peers/per-line.js";
import { build, RIZZO } from "../peers/toolchains.js";
import { benchPath } from "../peers/workloads.js";

function clamp(value: bigint, limit: bigint): bigint {
  if (value > limit) return limit;
  return value < -limit ? -limit : value;
}

/** How often the controller's output is at its limit, from time 0 to `ticks`. */
function saturations(ticks: number): number {
  let seed = 1n;
  let mean = 512n;
  let integral = 0n;
  let lastError = 0n;
  let count = 0;
  for (let time = 0; time <= ticks; time++) {
    seed = (seed * 1103515245n + 12345n) % 2147483648n;
    mean += (((seed / 65536n) % 1024n) - mean) / 8n;
    const error = (Math.floor(time / 1000) % 2 === 0 ? 480n : 540n) - mean;
    integral = clamp(integral + error, 10000n);
    const drive = 4n * error + integral / 16n + 2n * (error - lastError);
    lastError = error;
    if (drive >= 255n || drive <= -255n) count++;
  }
  return count;
}

export function controlTrial(scratch: string): LineTrial {
  const { path } = build(RIZZO, benchPath("reactive", "control"), scratch);
  return (ticks) => {
    const script = join(scratch, `control-${ticks}.events`);
    writeFileSync(script, `advance ${ticks}\nconsole show\n`);
    return {
      path,
      args: ["--events", script],
      label: "control",
      expected: `${saturations(ticks)}\n`,
    };
  };
}
