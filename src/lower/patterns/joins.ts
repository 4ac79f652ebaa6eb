/**
 * An arm or subtree that several tests lead to is written once, after a join point. The join point
 * stands at the last test that every path to it passes, so that the cells which were taken apart on
 * the way there are still known, and can be reused.
 */
import { memo } from "../../support/memo.js";
import type { Tree } from "./decision-tree.js";

function subtreesOf(tree: Tree): Tree[] {
  if (tree.kind !== "test") return [];
  return [...tree.branches.map((branch) => branch.tree), ...(tree.fallback ? [tree.fallback] : [])];
}

/** For each test, the subtrees whose join points it holds, each before those that lead to it. */
export function placeJoins(root: Tree): Map<Tree, Tree[]> {
  const ranks = new Map<Tree, number>();
  const rank = (tree: Tree): void => {
    if (ranks.has(tree)) return;
    subtreesOf(tree).forEach(rank);
    ranks.set(tree, ranks.size);
  };
  rank(root);

  const dominators = new Map<Tree, Tree>();
  const shared = new Set<Tree>();
  for (const tree of [...ranks.keys()].reverse()) {
    for (const subtree of subtreesOf(tree)) {
      if (dominators.has(subtree)) shared.add(subtree);
      let [left, right] = [tree, dominators.get(subtree) ?? tree];
      while (left !== right) {
        if (ranks.get(left)! < ranks.get(right)!) left = dominators.get(left)!;
        else right = dominators.get(right)!;
      }
      dominators.set(subtree, left);
    }
  }

  const joins = new Map<Tree, Tree[]>();
  for (const tree of ranks.keys()) {
    if (shared.has(tree)) memo(joins, dominators.get(tree)!, () => []).push(tree);
  }
  return joins;
}
