import { bytesToText } from "../../src/values/bytes.js";
import type { Behaviour, Mismatch } from "../compare/difference.js";
import { describeRuntimeError } from "../compare/records.js";
import { compareText } from "../compare/text.js";

export function compareBehaviour(backEnds: Behaviour, source: Behaviour): Mismatch | undefined {
  const asText = (subject: string, textOf: (run: Behaviour) => string): Mismatch | undefined =>
    compareText(subject, ["simulator", textOf(backEnds)], ["source", textOf(source)]);
  const whole = (subject: string, textOf: (run: Behaviour) => string): Mismatch | undefined => {
    const values = { simulator: textOf(backEnds), source: textOf(source) };
    return values.simulator === values.source ? undefined : { subject, values };
  };
  return (
    asText("the output", (run) => bytesToText(run.output)) ??
    asText("what was sent to ports", (run) => bytesToText(run.sent)) ??
    whole("the runtime error", (run) => describeRuntimeError(run.error)) ??
    whole("the exit status", (run) => String(run.status))
  );
}
