/** The program's static data, and what its parts must be told of it if it has several. */
import { Writer } from "./writer.js";

export class StaticData {
  /** Seen by every part. */
  readonly declarations = new Writer();
  /** Compiled once. */
  readonly definitions = new Writer();
  /** Seen by the parts that lack the definitions. */
  readonly externals = new Writer();
  /** What begins the definition of something that any part may use. */
  readonly linkage: string;

  constructor(readonly isSplit: boolean) {
    this.linkage = isSplit ? "" : "static ";
  }

  define(type: string, name: string, value: string, external = `${type} ${name}`): void {
    this.definitions.line(`${this.linkage}${type} ${name} = ${value};`);
    if (this.isSplit) this.externals.line(`extern ${external};`);
  }
}
