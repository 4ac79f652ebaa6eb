/** A build that failed for a reason outside the program. The message is one plain sentence. */
export class BuildError extends Error {}

/** Something that a target needs is not installed. */
export class MissingTool extends BuildError {
  readonly hint: string;

  constructor(target: string | undefined, name: string, debianPackage: string) {
    super(`--target ${target} needs ${name}, which was not found`);
    this.hint = `on Debian, install the package ${debianPackage}`;
  }
}
