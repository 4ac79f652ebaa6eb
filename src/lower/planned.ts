/** The forms in which a sealed function says which cell each of its constructors takes. */
import { isKnownField, isRebuild } from "../in-place/forms.js";
import type { Atom } from "../ir/ir.js";
import type { Expression } from "../types/typed.js";
import type { Frame } from "./unit.js";

/** Gives nothing for any other intrinsic. */
export function emitPlanned(
  frame: Frame,
  form: Expression,
  args: readonly Atom[],
  hint: string,
): Atom | undefined {
  const { layouts } = frame;
  const { span } = form;
  if (isKnownField(form)) {
    const shape = layouts.family(form.args[0].type).shapes[form.tag];
    return frame.project(args[0], shape, form.index, span, hint);
  }
  if (!isRebuild(form)) return undefined;
  const shape = layouts.family(form.type).shapes[form.tag];
  const fields = args.slice(0, -1);
  const cell = args.at(-1)!;
  // A constructor without fields cannot have fitted the pattern, so this code never runs.
  if (cell.kind !== "variable") return cell;
  const old = layouts.family(form.args.at(-1)!.type).shapes[form.oldTag];
  const token = frame.bind("token", "token", { kind: "reset", cell, shape: old }, span);
  const unchanged = fields.map(() => false);
  return frame.bind(hint, "ref", { kind: "reuse", token, shape, args: fields, unchanged }, span);
}
