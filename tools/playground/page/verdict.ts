import { byId } from "../../view/page/dom.js";

/** Without `isFailure` the text is neutral. An empty one hides its line. */
export function showVerdict(id: string, verdict: { text: string; isFailure?: boolean }): void {
  const line = byId(id);
  line.textContent = verdict.text;
  line.classList.toggle("died", verdict.isFailure === true);
  line.classList.toggle("appeared", verdict.isFailure === false);
}
