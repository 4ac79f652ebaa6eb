/** A function's blocks. Every block ends by leaving, so only the arms of a test need braces. */
import { surveyOf } from "../../src/ir/analysis/call-graph.js";
import type { Block, Instruction, Label, Terminator } from "../../src/ir/ir.js";
import { type Choice, type Path, choiceOfCase, choiceOfSwitch } from "./branches.js";
import { signature } from "./callees.js";
import { writeCount, writeRelease } from "./cells.js";
import type { FunctionContext } from "./context.js";
import { isWorthInlining, loopsOverArrays } from "./effort.js";
import {
  START_LABEL,
  labelName,
  writeAssignments,
  writeFail,
  writeJump,
  writeReturn,
  writeTailApply,
  writeTailCall,
} from "./exits.js";
import { writeLet } from "./expressions.js";
import { declaration, placeFields } from "./syntax.js";

/** C compilers limit the nesting of braces, so deeper arms are jumped over instead. */
const DEEPEST_BRACES = 32;
const LONGEST_IF_CHAIN = 3;

/** In a program of one unit, only an attribute can set a function's effort. */
function prefixOf({ self, unit, effort }: FunctionContext): string {
  const { fn } = self;
  const { data } = unit;
  if (effort === "none" && !data.isSplit) return `RZ_UNOPTIMISED ${data.linkage}`;
  if (effort !== "full") return data.linkage;
  if (loopsOverArrays(fn)) return `RZ_VECTORISED ${data.linkage}`;
  return isWorthInlining(fn) ? `${data.linkage}inline ` : data.linkage;
}

/** Only a place in the user's files is worth reporting. */
function writeStackCheck({ out, self: { fn }, unit }: FunctionContext): void {
  const isUsers = unit.program.userFiles?.has(fn.place.file) ?? true;
  if (isUsers) out.line(`static const rz_place here = {${placeFields(fn.place)}};`);
  out.line(`RZ_ENTER(${isUsers ? "&here" : "NULL"}, ${surveyOf(fn).size});`);
}

export function writeFunction(context: FunctionContext): void {
  const { out, self } = context;
  const { options, callees } = context.unit;
  const { fn } = self;
  out.line();
  out.at(fn.place);
  out.braces(prefixOf(context) + signature(self, self.bodyName), () => {
    if (options.library) writeStackCheck(context);
    if (options.target === "wasm32" && callees.mayRecur(fn)) {
      out.line(`RZ_CHECK_DEPTH(${surveyOf(fn).size});`);
    }
    if (surveyOf(fn).tailCallees.includes(fn.name)) out.label(START_LABEL);
    writeBlock(context, fn.body);
  });
}

function writeBlock(context: FunctionContext, first: Block): void {
  context.onBranch(() => {
    for (let block: Block | undefined = first; block;) {
      const { instructions, end }: Block = block;
      for (const instruction of instructions) writeInstruction(context, instruction);
      context.out.at(end.place);
      block = writeTerminator(context, end);
    }
  });
}

function writePath(context: FunctionContext, path: Path): void {
  context.onBranch(() => {
    context.enter(path);
    writeBlock(context, path.body);
  });
}

function declareParams({ out }: FunctionContext, label: Label): void {
  for (const param of label.params) out.line(`${declaration(param)};`);
}

function writeInstruction(context: FunctionContext, instruction: Instruction): void {
  if (instruction.kind !== "join") context.out.at(instruction.place);
  switch (instruction.kind) {
    case "let":
      return writeLet(context, instruction);
    case "inc":
    case "dec":
    case "free":
      return writeCount(context, instruction);
    case "release":
      return writeRelease(context, instruction);
    case "join":
      declareParams(context, instruction.label);
      writeBlock(context, instruction.body);
      return context.out.label(labelName(context, instruction.label));
  }
}

/** Gives the block that goes on at this depth, if there is one. */
function writeTerminator(context: FunctionContext, end: Terminator): Block | undefined {
  switch (end.kind) {
    case "case":
      return writeChoice(
        context,
        choiceOfCase(end, context.atoms.read(end.subject), context.unit.layouts),
      );
    case "switch":
      return writeChoice(context, choiceOfSwitch(end, context.atoms.read(end.subject)));
    case "loop":
      context.enterLoop(end.label);
      declareParams(context, end.label);
      writeAssignments(context, end.label, end.args);
      context.out.label(labelName(context, end.label));
      return end.body;
    case "return":
      writeReturn(context, end);
      return undefined;
    case "tailCall":
      writeTailCall(context, end);
      return undefined;
    case "tailApply":
      writeTailApply(context, end);
      return undefined;
    case "jump":
      writeJump(context, end);
      return undefined;
    case "fail":
      writeFail(context, end);
      return undefined;
  }
}

function writeChoice(context: FunctionContext, { selector, branches, otherwise }: Choice): Block {
  const { out } = context;
  if (out.depth >= DEEPEST_BRACES) {
    for (const branch of branches) {
      const skip = context.temporary("skip");
      out.line(`if (!(${branch.condition})) goto ${skip};`);
      writePath(context, branch);
      out.label(skip);
    }
  } else if (branches.length > LONGEST_IF_CHAIN) {
    out.braces(`switch (${selector})`, () => {
      for (const branch of branches) {
        out.braces(`case ${branch.value}:`, () => writePath(context, branch));
      }
    });
  } else {
    for (const branch of branches) {
      out.braces(`if (${branch.condition})`, () => writePath(context, branch));
    }
  }
  context.enter(otherwise);
  return otherwise.body;
}
