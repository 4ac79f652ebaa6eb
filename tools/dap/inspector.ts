/** Answers the editor's questions about a stopped run. References last until the run moves. */
import { basename, isAbsolute } from "node:path";
import { Handles } from "@vscode/debugadapter";
import type { DebugProtocol } from "@vscode/debugprotocol";
import { lookUp } from "../../interp/debugger/commands/names.js";
import { CommandError, type Context } from "../../interp/debugger/context.js";
import { type Frame, framesOf } from "../../interp/debugger/inspect/stack.js";
import { disk } from "../host/files.js";
import { type Children, type Entry, scopesOf, valueEntry } from "./entries.js";
import { isUsers } from "./motion.js";

/** Some editors take 0 for no frame. */
const FIRST_FRAME_ID = 1;

type Presented = Pick<DebugProtocol.Variable, "variablesReference" | "indexedVariables">;

export class Inspector {
  private readonly handles = new Handles<Children | undefined>();

  constructor(private readonly context: Context) {}

  forget(): void {
    this.handles.reset();
    this.context.frame = 0;
  }

  /** The program's name for a file, which the editor may have reached through a link. */
  fileOf({ path, sourceReference }: DebugProtocol.Source): string | undefined {
    const { sources } = this.context;
    if (sourceReference) return sources[sourceReference - 1]?.path;
    const identity = path === undefined ? undefined : disk.identityOf(path);
    if (identity === undefined) return undefined;
    return sources.find((each) => isAbsolute(each.path) && disk.identityOf(each.path) === identity)
      ?.path;
  }

  textOf(sourceReference: number): string {
    const source = this.context.sources[sourceReference - 1];
    if (!source) throw new CommandError("the program has no such file");
    return source.text;
  }

  /** Lines and columns count from 1. */
  stack(
    first: number,
    most: number,
  ): { stackFrames: DebugProtocol.StackFrame[]; totalFrames: number } {
    const { state } = this.context.timeline;
    const stackFrames: DebugProtocol.StackFrame[] = [];
    let totalFrames = 0;
    for (const frame of framesOf(state)) {
      if (totalFrames++ >= first && stackFrames.length < most) {
        stackFrames.push(this.describe(frame));
      }
    }
    if (totalFrames > 0) return { stackFrames, totalFrames };
    // An editor shows variables only under a frame.
    const end = { id: FIRST_FRAME_ID, name: "the end of the run", line: 0, column: 0 };
    return { stackFrames: first === 0 ? [end] : [], totalFrames: 1 };
  }

  scopes(frameId: number): DebugProtocol.Scope[] {
    let selected: Frame | undefined;
    for (const frame of framesOf(this.context.timeline.state)) {
      if (frame.number !== frameId - FIRST_FRAME_ID) continue;
      selected = frame;
      break;
    }
    return scopesOf(this.context, selected).map(([name, children]) => ({
      name,
      expensive: false,
      ...this.present(children),
    }));
  }

  variables(args: DebugProtocol.VariablesArguments): DebugProtocol.Variable[] {
    return this.entries(args).map(({ name, text, children }) => ({
      name,
      value: text,
      ...this.present(children),
    }));
  }

  selectFrame(frameId = FIRST_FRAME_ID): void {
    this.context.frame = frameId - FIRST_FRAME_ID;
  }

  evaluate(name: string): DebugProtocol.EvaluateResponse["body"] {
    const { text, children } = this.entryNamed(name);
    return { result: text, ...this.present(children) };
  }

  watchable(
    args: DebugProtocol.DataBreakpointInfoArguments,
  ): DebugProtocol.DataBreakpointInfoResponse["body"] {
    const { variablesReference, name, frameId } = args;
    this.selectFrame(frameId);
    const entry = variablesReference
      ? this.entries({ variablesReference }).find((each) => each.name === name)
      : this.entryNamed(name);
    if (!entry?.cell) return { dataId: null, description: `${name} has no count` };
    const dataId = `#${entry.cell.id}`;
    return { dataId, description: `the count of ${dataId}`, accessTypes: ["write"] };
  }

  private entryNamed(name: string): Entry {
    return valueEntry(this.context.timeline.state, name, lookUp(this.context, name));
  }

  private entries({
    variablesReference,
    filter,
    start = 0,
    count,
  }: DebugProtocol.VariablesArguments): Entry[] {
    const children = this.handles.get(variablesReference);
    if (!children) throw new CommandError("the run has moved since that value was shown");
    const { indexed } = children;
    const named = filter === "indexed" ? [] : children.named();
    const length = filter === "named" ? 0 : (indexed?.length ?? 0);
    const end = Math.min(length + named.length, count ? start + count : Infinity);
    const entries: Entry[] = [];
    for (let index = start; index < end; index++) {
      entries.push(indexed && index < length ? indexed.at(index) : named[index - length]);
    }
    return entries;
  }

  private present(children: Children | undefined): Presented {
    if (!children) return { variablesReference: 0 };
    return {
      variablesReference: this.handles.create(children),
      indexedVariables: children.indexed?.length,
    };
  }

  private describe({ number, op: { node, owner } }: Frame): DebugProtocol.StackFrame {
    const id = number + FIRST_FRAME_ID;
    if (!node) return { id, name: owner, line: 0, column: 0, presentationHint: "subtle" };
    const { file, line, column } = node.place;
    const presentationHint = isUsers(this.context, node.place) ? "normal" : "subtle";
    return { id, name: owner, line, column, source: this.sourceOf(file), presentationHint };
  }

  /** The library's files have no path on the disk, so the editor asks for their text. */
  private sourceOf(file: string): DebugProtocol.Source | undefined {
    const name = basename(file);
    if (isAbsolute(file)) return { name, path: file };
    const index = this.context.sources.findIndex(({ path }) => path === file);
    return index < 0 ? undefined : { name, sourceReference: index + 1 };
  }
}
