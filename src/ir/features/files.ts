/**
 * The rows behind `std/file` and `std/process`. A call that gives a string gives `R` and its answer,
 * or `F` and an error's code. A feed is a file that is being read, or a child, named by a number.
 */
export const FILES = {
  calls: {
    /** With `true`, what follows a byte-order mark becomes UTF-8. */
    file_read: { params: ["string", "bool"], result: "string" },
    /** An offset and a count, neither of them negative. */
    file_read_part: { params: ["string", "int", "int"], result: "string" },
    file_write: { params: ["string", "string"], result: "string" },
    file_append: { params: ["string", "string"], result: "string" },
    /** Each name is followed by `/`. */
    file_list: { params: ["string"], result: "string" },
    file_make_folder: { params: ["string"], result: "string" },
    file_remove: { params: ["string"], result: "string" },
    file_rename: { params: ["string", "string"], result: "string" },
    /** `file`, `folder` or `other`, the size, and the time of the last change, between spaces. */
    file_info: { params: ["string"], result: "string" },
    file_real_path: { params: ["string"], result: "string" },
    /** For `bytes`, `lines`, `follow` or `follow_new`. Gives a feed. */
    file_open: { params: ["string", "string"], result: "string" },
    /** The program and its arguments, each followed by NUL, and whether to give lines. */
    process_start: { params: ["string", "bool"], result: "string" },
    process_stop: { params: ["int"], result: "unit" },
  },
  channels: {
    /** The two modules list its events. */
    feed: { value: "string", argument: { least: 1n, most: 2n ** 63n - 1n } },
  },
} as const;
