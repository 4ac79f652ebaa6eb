/**
 * Borrow inference after Ullrich and de Moura (thesis, §4.2.2): a parameter is borrowed unless it,
 * or a field of it, is reset, captured, applied, or passed where ownership is needed. Beyond the
 * thesis, a parameter that a tail call gives an owned value is owned, so that no `dec` follows.
 */
import type { Program } from "../ir/ir.js";
import { signaturesOf, splitOperands } from "../ir/operands.js";
import { directCallIn, forEachNode, isLetOf } from "../ir/walk.js";
import { Ownership } from "./ownership.js";

export function inferBorrows(program: Program): Program {
  const ownership = new Ownership(program);
  const signatures = signaturesOf(program.functions);
  for (const fn of program.functions) {
    forEachNode(fn.body, (node) => {
      const call = directCallIn(node);
      if (call) {
        ownership.paramsOf(call.callee).forEach((param, index) => {
          ownership.implies(param, call.args[index], { kind: "passedOn", node });
          if (node.kind === "tailCall") {
            ownership.implies(call.args[index], param, { kind: "tailCall", node });
          }
        });
      } else if (node.kind === "jump" || node.kind === "loop") {
        node.args.forEach((arg) => ownership.require(arg, { kind: "consumed", node }));
      } else if (node.kind === "tailApply" || node.kind === "let") {
        if (isLetOf(node, "construct") || isLetOf(node, "reuse")) return;
        splitOperands(node, signatures).consumed.forEach((atom) =>
          ownership.require(atom, { kind: "consumed", node }),
        );
      }
      if (node.kind === "join" || node.kind === "loop") {
        node.label.params.forEach((param) => ownership.require(param));
      }
    });
  }
  return ownership.solve();
}
