/** The C that makes each `@extern` call an import of the module. `page/values.ts` is the other side. */
import type { ForeignFunction, Passed } from "../../src/ir/foreign.js";
import { Writer } from "../emit/writer.js";
import { SENT_TYPES } from "../foreign/wrappers.js";

const PRELUDE = `
RZ_IMPORT("close") extern void rz_page_close(void *object);

static void rz_page_close_handle(void *object) {
  rz_page_close(object);
}

static rz_value rz_page_text(const size_t *sized) {
  return rzw_text_value((const char *)(sized + 1), *sized);
}
`;

/** The type and the value of each of the import's parameters. */
function wordsOf({ kind }: Passed, value: string): [string, string][] {
  switch (kind) {
    case "unit":
      return [];
    case "int":
    case "bool":
      return [[SENT_TYPES[kind], `${value}.integer`]];
    case "float":
      return [["double", `${value}.real`]];
    case "handle":
      return [["void *", `rzf_pointer(${value}.integer)`]];
    case "string":
    case "array":
      return [
        ["const char *", `${value}.text`],
        ["size_t", `${value}.size`],
      ];
  }
}

/** The import's result type, and the row's result. */
function resultOf({ kind }: Passed, call: string): [string, string] {
  if (kind === "handle") return ["void *", `rzf_handle_result(${call}, rz_page_close_handle)`];
  if (kind === "string") return ["const size_t *", `rz_page_text(${call})`];
  return [SENT_TYPES[kind] ?? "int", `rzw_${kind === "float" ? "float" : "int"}_value(${call})`];
}

export function emitImports(functions: readonly ForeignFunction[]): string {
  const out = new Writer();
  for (const { row, params, result } of functions) {
    const words = params
      .filter(({ kind }) => kind !== "unit")
      .flatMap((passed, index) => wordsOf(passed, `args[${index}]`));
    const name = `rz_page_call_${row}`;
    const [type, value] = resultOf(result, `${name}(${words.map(([, word]) => word).join(", ")})`);
    const types = words.map(([each]) => each).join(", ") || "void";
    out.line(`RZ_IMPORT("call_${row}") extern ${type} ${name}(${types});`);
    out.braces(`rz_value rzw_call_${row}(const rz_value *args)`, () => {
      out.line("rzf_enter();");
      out.line(`return ${value};`);
    });
  }
  return PRELUDE + out.toString();
}
