/** Settles the `#if`s of the runtime that depend only on the build, and leaves the others. */

type Settings = ReadonlyMap<string, boolean>;

const DIRECTIVE = /^#(ifndef|ifdef|if|elif|else|endif)\b\s*(.*)$/;
const FLAG = /^(!?)(\w+)$/;
const INCLUDE_GUARD = /^RZW?_\w+_H$/;

/** Knows flags joined by `&&` and `||`, without parentheses. Gives nothing if it cannot tell. */
function valueOf(condition: string, settings: Settings): boolean | undefined {
  const flagValue = (text: string): boolean | undefined => {
    const [, negation, name] = FLAG.exec(text.trim()) ?? [];
    const value = settings.get(name);
    return value === undefined ? undefined : value !== (negation === "!");
  };
  const combine = (values: (boolean | undefined)[], decisive: boolean): boolean | undefined => {
    if (values.includes(decisive)) return decisive;
    return values.includes(undefined) ? undefined : !decisive;
  };
  if (condition.replace(/defined\(\w+\)/g, "").includes("(")) return undefined;
  const terms = condition
    .split("||")
    .map((term) => combine(term.split("&&").map(flagValue), false));
  return combine(terms, true);
}

function openingValue(keyword: string, rest: string, settings: Settings): boolean | undefined {
  if (keyword === "if") return valueOf(rest, settings);
  if (settings.has(rest)) return keyword === "ifdef";
  return INCLUDE_GUARD.test(rest) ? keyword === "ifndef" : undefined;
}

/** Each setting counts as defined. The text holds each header once, so its guard goes too. */
export function settleConditions(text: string, settings: Settings): string {
  /** For each open condition, whether this branch is taken, or nothing if C must decide. */
  const open: (boolean | undefined)[] = [];
  const kept: string[] = [];
  for (const line of text.split(/\r?\n/)) {
    const [, keyword, rest] = DIRECTIVE.exec(line) ?? [];
    if (keyword?.startsWith("if")) open.push(openingValue(keyword, rest, settings));
    const isSettled = keyword !== undefined && open.at(-1) !== undefined;
    if (keyword === "endif") open.pop();
    if (isSettled && keyword === "elif") throw new Error(`cannot settle the branch ${line}`);
    if (isSettled && keyword === "else") open.push(!open.pop());
    if (!isSettled && !open.includes(false)) kept.push(line);
  }
  return kept.join("\n");
}
