/** The typed source to λRC without counts: the thesis's §2.3 and §4.1. */
import { isSealed } from "../in-place/forms.js";
import { sealProgram } from "../in-place/seal.js";
import { plainName } from "../ir/names.js";
import { isBuiltin } from "../resolve/primitives.js";
import type { Span } from "../support/diagnostics/diagnostic.js";
import { intLiteral, returning } from "../ir/build.js";
import { heldRows } from "../ir/analysis/held-rows.js";
import type { Global, Program } from "../ir/ir.js";
import { isUsers, PROGRAM } from "../support/symbols.js";
import type { Definition, Expression, TypedProgram } from "../types/typed.js";
import { finish, valueOf } from "./expressions.js";
import { defineFunction } from "./lambdas.js";
import { type MonoProgram, monomorphise } from "./mono/monomorphise.js";
import { pruneProgram } from "./prune/index.js";
import { Frame, Unit } from "./unit.js";
import { withDeclarations } from "./foreign.js";

const NOWHERE: Span = { file: "", line: 1, column: 1, start: 0, end: 0 };

/** Gives the definition its meaning now, and puts its code on the backlog. */
function declare(unit: Unit, definition: Definition): Global[] {
  const { symbol, binder, value } = definition;
  const name = unit.names.claim(binder.name);
  const userUse = unit.program.userUses.get(binder.id);
  const frameFor = (own: string, ...path: string[]): Frame =>
    new Frame(unit, own, isUsers({ symbol }) ? "user" : "library", {
      definition: symbol,
      path,
      isSealed: isSealed(definition),
    });
  if (value.kind === "lambda") {
    unit.globals.set(binder.id, { kind: "known", name, captured: [], arity: value.params.length });
    unit.writeLater(userUse, () => defineFunction(frameFor(name), value));
    return [];
  }
  const repr = unit.layouts.repr(binder.type);
  const frame = frameFor(unit.names.claim(`${name}.init`), "init");
  frame.scope = value.span;
  unit.globals.set(binder.id, { kind: "globalValue", symbol, name, repr });
  unit.writeLater(userUse, () =>
    frame.define([], repr, binder.span, () => finish(frame, value, "return")),
  );
  const enumeration = unit.layouts.enumeration(binder.type);
  return [{ name, repr, initialiser: frame.name, enumeration }];
}

function defineMain(unit: Unit, main: Expression | undefined): string {
  const lineage = { definition: { name: "entry", home: PROGRAM }, path: ["main"] };
  const frame = new Frame(unit, unit.names.claim(plainName(lineage)), "library", lineage);
  const span = main?.span ?? NOWHERE;
  frame.define([], "int", span, () => {
    const result = main && valueOf(frame, main, "result");
    return returning(result && isBuiltin(main.type, "Int") ? result : intLiteral(0), span);
  });
  return frame.name;
}

export type SourcePass = (program: MonoProgram) => MonoProgram;

export function lowerProgram(typed: TypedProgram, passes: readonly SourcePass[] = []): Program {
  const plain = monomorphise(pruneProgram(sealProgram(typed)));
  const program = passes.reduce((before, pass) => pass(before), plain);
  const unit = new Unit(program);
  // The user's definitions are declared first, so that they keep their names.
  const usersFirst = program.definitions.toSorted(
    (left, right) => Number(isUsers(right)) - Number(isUsers(left)),
  );
  const declared = new Map(usersFirst.map((definition) => [definition, declare(unit, definition)]));
  const main = defineMain(unit, program.main);
  unit.writeBacklog();
  const outside = { ...heldRows(unit.functions, unit.channels), uses: unit.rowUses };
  return {
    functions: unit.functions,
    globals: program.definitions.flatMap((definition) => declared.get(definition)!),
    main,
    outside: withDeclarations(outside, typed),
    userFiles: new Set(program.definitions.filter(isUsers).map(({ binder }) => binder.span.file)),
    stepMode: { reachOnly: false, shareLaters: false, indirections: false },
  };
}
