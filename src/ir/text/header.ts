/** The lines that make a listing a whole program: its format, its entry, its modes, its shapes. */
import type { CellPool, Packing, Program, Shape, StepMode } from "../ir.js";
import { memo } from "../../support/memo.js";
import { printRows } from "./rows.js";

export const FORMAT_VERSION = 2;

export const STEP_MODE_WORDS: Readonly<Record<keyof StepMode, string>> = {
  reachOnly: "reach-only",
  shareLaters: "share-laters",
  indirections: "indirections",
  dropHeads: "drop-heads",
};

function wordsLine(keyword: string, words: readonly (string | false)[]): string {
  const present = words.filter((word) => word !== false);
  return present.length === 0 ? "" : `${keyword} ${present.join(" ")}\n`;
}

function memoryLine({ cellWords, heapLimit }: CellPool): string {
  const limit = heapLimit !== undefined && `limit ${heapLimit}`;
  return wordsLine("memory", [`constant-time words ${cellWords}`, limit]);
}

export function printHeader({ main, outside, stepMode, pool }: Program): string {
  const modes = Object.entries(STEP_MODE_WORDS).map(
    ([key, word]) => stepMode[key as keyof StepMode] === true && word,
  );
  return [
    `rcir ${FORMAT_VERSION}\nmain ${main}\n`,
    printRows(outside),
    wordsLine("step", modes),
    pool ? memoryLine(pool) : "",
  ].join("");
}

/** Declares shapes as they are named. Equal ones share a name; other namesakes get `#2`, `#3`. */
export class ShapeDeclarations {
  text = "";
  private readonly names = new Map<Shape, string>();
  private readonly namesakes = new Map<string, Map<string, string>>();

  constructor(private readonly packing: Packing | undefined) {}

  nameOf(shape: Shape): string {
    return memo(this.names, shape, () => {
      const definition = this.define(shape);
      const namesakes = memo(this.namesakes, shape.name, () => new Map());
      return memo(namesakes, definition, () => {
        const name = namesakes.size === 0 ? shape.name : `${shape.name}#${namesakes.size + 1}`;
        this.text += `shape ${name} = ${definition}\n`;
        return name;
      });
    });
  }

  private define(shape: Shape): string {
    const start = `${shape.kind} (${shape.fields.join(", ")})`;
    switch (shape.kind) {
      case "data": {
        const widths = this.packing?.get(shape);
        return `${start} tag ${shape.tag}${widths ? ` packed (${widths.join(", ")})` : ""}`;
      }
      case "signal":
        return shape.holdsState ? `${start} state` : start;
      case "sync": {
        const results = [shape.left, shape.right, shape.both].map((each) => this.nameOf(each));
        return `${start} yields (${results.join(", ")})`;
      }
      case "fused": {
        const { yields, sources, advance } = shape;
        const update = shape.update === undefined ? "" : ` update ${shape.update}`;
        const uncaptured = shape.uncaptured ? ` uncaptured (${shape.uncaptured.join(", ")})` : "";
        const spares = shape.spares?.map(
          ({ field, readIn }) => ` spare ${field} (${readIn.join(", ")})`,
        );
        const about = `${uncaptured}${spares?.join("") ?? ""}`;
        return `${start} yields ${yields} sources ${sources}${about} advance ${advance}${update}`;
      }
      default:
        return `${start} yields ${shape.yields}${shape.takes ? ` takes ${shape.takes}` : ""}`;
    }
  }
}
