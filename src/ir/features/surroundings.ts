/** What a process is started with, and the time of day. */
export const SURROUNDINGS = {
  calls: {
    argument_count: { params: [], result: "int" },
    /** Counted from 0, without the program's name. */
    argument: { params: ["int"], result: "string" },
    /** `=` and the variable's value, or nothing if it is not set. */
    environment: { params: ["string"], result: "string" },
    /** Milliseconds since 1970. */
    now: { params: [], result: "int" },
  },
  channels: {},
} as const;
