/** How a worker returns a value as several results, and how its caller builds the value again. */
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { Builder, UNSET, intLiteral, jump } from "../../ir/build.js";
import type { Atom, DataShape, Terminator, ValueRepr, Variable } from "../../ir/ir.js";
import { type Definitions, knownData } from "../known-values.js";
import { type Outline, leavesOf, putTogether, takeApart } from "./outlines.js";

export type DataOutline = Outline & { kind: "data" };

export interface Worker {
  readonly name: string;
  /** One for each constructor of the type, by tag. Each has results of its own. */
  readonly variants: readonly DataOutline[];
  readonly results: readonly ValueRepr[];
}

const ABSENT: Record<ValueRepr, Atom> = {
  int: intLiteral(0),
  float: { kind: "float", value: 0 },
  ref: UNSET,
};

export function returnFields(
  out: Builder,
  { variants }: Worker,
  value: Atom,
  definitions: Definitions,
  place: Place,
): Terminator {
  const returnAs = ({ tag }: DataShape): Terminator => {
    const fields = variants.flatMap((variant) =>
      variant.shape.tag === tag
        ? takeApart(out, value, variant, definitions, place)
        : leavesOf(variant).map((leaf) => ABSENT[leaf.repr]),
    );
    return {
      kind: "return",
      values: variants.length > 1 ? [intLiteral(tag), ...fields] : fields,
      place,
    };
  };
  const family = variants.map((variant) => variant.shape);
  const known = family.length === 1 ? family[0] : knownData(value, definitions)?.shape;
  if (known) return returnAs(known);
  const arms = family.map((shape) => ({ shape, body: out.block(() => returnAs(shape)) }));
  return { kind: "case", subject: value, family, arms, place };
}

export function buildResult(
  out: Builder,
  { variants }: Worker,
  results: readonly Variable[],
  like: Variable,
  place: Place,
): Atom {
  const leaves = [...results];
  if (variants.length === 1) return putTogether(out, variants[0], leaves, place, like.name);
  const subject = leaves.shift()!;
  const label = out.label([out.copyOf(like)]);
  out.join(label, place, () => {
    const [first, ...arms] = variants.map((variant) => ({
      value: BigInt(variant.shape.tag),
      body: out.block(() =>
        jump(label, [putTogether(out, variant, leaves, place, like.name)], place),
      ),
    }));
    return {
      kind: "switch",
      subject,
      arms: [first, ...arms.slice(0, -1)],
      fallback: arms.at(-1)!.body,
      place,
    };
  });
  return label.params[0];
}
