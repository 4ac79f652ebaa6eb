/** Faults that no traced build has, so only the build that users get can show them. */
import type { Fault } from "./fault.js";

const EAGER = { part: "shipped", configuration: { level: 0 } } as const;
const OPTIMISED = { part: "shipped", configuration: { level: 2 } } as const;
const POOL = { part: "shipped", configuration: { level: 0, memory: "constant-time" } } as const;
const OPTIMISED_POOL = { ...POOL, configuration: { ...POOL.configuration, level: 2 } } as const;

export const SHIPPED_FAULTS: readonly Fault[] = [
  {
    ...POOL,
    name: "a waiting cell forgets its fields",
    file: "runtime-c/heap/lazy.h",
    find: "(rz_ref)below, link >> RZ_LAZY_LINK_BITS",
    replace: "(rz_ref)below, 0",
  },
  {
    ...OPTIMISED_POOL,
    name: "a waiting cell forgets those below it",
    file: "runtime-c/heap/lazy.h",
    find: "| (uintptr_t)below;",
    replace: ";",
  },
  {
    ...OPTIMISED_POOL,
    name: "waiting cells are reclaimed only at exit",
    file: "runtime-c/heap/lazy.h",
    find: "if (rz.lazy.dead != NULL) {",
    replace: "if (RZ_COUNTING && rz.lazy.dead != NULL) {",
  },
  {
    ...EAGER,
    name: "a freed block joins the wrong list",
    file: "runtime-c/heap/pool.h",
    find: "RZ_PAGE_OF(block);",
    replace: "RZ_COUNTING ? RZ_PAGE_OF(block) : &rz.pool.no_page;",
  },
  {
    ...EAGER,
    name: "a page is given up with a block in use",
    file: "runtime-c/heap/pool.c",
    find: "if (page->used == 0) {",
    replace: "if (page->used <= !RZ_COUNTING) {",
  },
  {
    ...OPTIMISED,
    name: "an opened cell is not freed",
    file: "runtime-c/heap/heap.h",
    find: "rz_heap_free(cell, words, size_tells",
    replace: "if (RZ_COUNTING) rz_heap_free(cell, words, size_tells",
  },
  {
    ...EAGER,
    name: "a block from malloc is never freed",
    file: "runtime-c/heap/buffer.c",
    find: "rz_pages_free_block(",
    replace: "if (RZ_COUNTING) rz_pages_free_block(",
    focus: "reactive",
  },
  {
    ...EAGER,
    name: "a line for a port loses its text",
    file: "runtime-c/values/output.c",
    find: "rz_buffer_add(&rz.output.line, bytes, size);",
    replace: "rz_buffer_add(&rz.output.line, bytes, RZ_COUNTING || *bytes == 10 ? size : 0);",
    focus: "reactive",
  },
  {
    ...OPTIMISED,
    name: "an emitted destroyer stops after one cell",
    file: "cbackend/emit/destroyers.ts",
    find: '"continue;"',
    replace: '"if (RZ_COUNTING) continue; else return;"',
  },
  {
    ...POOL,
    name: "emitted code drops no global",
    file: "cbackend/emit/program.ts",
    find: 'drop_globals: "drop_globals",',
    replace: 'drop_globals: options.trace ? "drop_globals" : "rz_lazy_drain",',
  },
];
