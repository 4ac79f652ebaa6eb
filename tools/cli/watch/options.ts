import type { Options } from "yargs";

export const WATCH_OPTIONS = {
  watch: { type: "boolean", describe: "Start again whenever a file that is used changes" },
} as const satisfies Record<string, Options>;
