/**
 * An arm that several leaves of a decision tree choose is written once, after a join point. The
 * join point stands at the lowest node above all those leaves, so that the cells which were taken
 * apart on the way there are still known, and can be reused, in the arm.
 */
import { memo } from "../../ir/memo.js";
import type { Tree } from "./decision-tree.js";

/** For each node, the arms whose join point it holds. */
export function placeSharedArms(root: Tree): Map<Tree, number[]> {
  const commonPaths = new Map<number, Tree[]>();
  const path: Tree[] = [];
  const visit = (tree: Tree): void => {
    path.push(tree);
    if (tree.kind === "arm") {
      const common = memo(commonPaths, tree.arm, () => [...path]);
      while (common.at(-1) !== path[common.length - 1]) common.pop();
    } else if (tree.kind === "test") {
      for (const branch of tree.branches) visit(branch.tree);
      if (tree.fallback) visit(tree.fallback);
    }
    path.pop();
  };
  visit(root);

  const shared = new Map<Tree, number[]>();
  for (const [arm, common] of commonPaths) {
    const lowest = common.at(-1)!;
    if (lowest.kind === "test") memo(shared, lowest, () => []).push(arm);
  }
  return shared;
}
