/** Tells an editor whose field each name is, which name resolution cannot know. */
import type { Mention } from "../../resolve/mentions.js";
import type { RecordEntry } from "../../resolve/names.js";
import type { Label } from "../../resolve/record-table.js";

export function mentionOfField({ name, span, isPun, table }: Label, record?: RecordEntry): Mention {
  const symbol = record?.labels.find((label) => label.symbol.name === name)?.symbol;
  const records = (): RecordEntry[] =>
    (record ? [record] : table.all()).filter((each) => !table.isHidden(each));
  const meaning = symbol ?? { kind: "unknown" };
  return { name, span, meaning, locals: null, field: { isPun, records } };
}
