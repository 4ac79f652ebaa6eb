/** How paths, answers and failures pass between a program and Node's calls. */

export function failure(code: string): Error {
  return Object.assign(new Error(code), { code });
}

/** `F` and the code of a system's error. Any other error is ours, and goes on. */
export function failed(error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  if (code === undefined) throw error;
  return `F${code}`;
}

export function answer(work: () => string | void): string {
  try {
    return `R${work() ?? ""}`;
  } catch (error) {
    return failed(error);
  }
}

export function pathOf(bytes: string): Buffer {
  if (bytes.includes("\0")) throw failure("EINVAL");
  return Buffer.from(bytes, "latin1");
}
