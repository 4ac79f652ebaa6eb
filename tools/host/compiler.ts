/** What to say when `findCompiler(named)` finds nothing. */
export function describeMissingCompiler(named: string | undefined): string {
  const requested = named ?? process.env.CC;
  return requested ? `no C compiler was found at \`${requested}\`` : "no C compiler was found";
}
