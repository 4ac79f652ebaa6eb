/** Making elements. Text goes in only as text nodes, never as markup. */

export type Child = Node | string;

export function byId<T extends Element = HTMLElement>(id: string): T {
  const found = document.querySelector<T>(`#${id}`);
  if (found === null) throw new Error(`the page has no #${id}`);
  return found;
}

export function element(tag: string, className: string, ...children: Child[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function span(className: string, ...children: Child[]): HTMLElement {
  return element("span", className, ...children);
}

/** It may be cut short on the screen, so its whole text is also its tooltip. */
export function clippedSpan(className: string, ...children: Child[]): HTMLElement {
  const made = span(`clipped ${className}`, ...children);
  made.title = made.textContent;
  return made;
}

/** A button that reads as a link, and keeps its click from the row that it is in. */
export function link(text: string, follow: () => void): HTMLElement {
  const made = element("button", "link", text);
  made.addEventListener("click", (event) => {
    event.stopPropagation();
    follow();
  });
  return made;
}

export function shape(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: Child[]
): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export function classes(flags: Record<string, boolean>): string {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
}

export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

/** Clears a canvas, and scales it so that its units are the page's pixels. */
export function freshContext(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = canvas.getContext("2d");
  if (context === null) throw new Error("this browser cannot draw on a canvas");
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

/** One of the style sheet's colours. */
export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}
