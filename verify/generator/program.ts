/** A program as it is being written. */
import type { CheckedLibrary } from "../../src/types/check.js";
import { Chance } from "./chance.js";
import { callablesOf, chooseLibrary, tourOf, type Callable } from "./library.js";
import type { Variable } from "./syntax.js";
import { BUILT_IN_DATA, isScalar, sameType, substitute, writeType } from "./types.js";
import type { Alias, Constructor, DataType, Type } from "./types.js";

export type Focus = "functional" | "reactive";

export class ProgramBuilder {
  readonly chance: Chance;
  readonly reactive: boolean;
  /** Whether any expression may print or draw a random number. */
  readonly hasInnerEffects: boolean;
  /** Few programs may fail, because an error hides whatever would follow it. */
  readonly mayFail: boolean;

  readonly dataTypes: DataType[] = [...BUILT_IN_DATA];
  /** The instances of the program's own types that its expressions are about. */
  readonly ownTypes: Type[] = [];
  readonly aliases: Alias[] = [];
  readonly library: readonly Callable[];
  /** The library functions that `entry` must call. */
  readonly tour: readonly Callable[];
  /** Code uses only what was finished before it, so all recursion is deliberate. */
  readonly functions: Callable[] = [];
  readonly globals: Variable[] = [];
  readonly declarations: string[] = [];
  /** The name of the function that bounds the size of a value, by its written type. */
  readonly trimmers = new Map<string, string>();
  readonly constructs: Record<string, number> = {};
  private names = 0;

  constructor(seed: number, library: CheckedLibrary, focus?: Focus) {
    this.chance = new Chance(seed);
    this.reactive = focus === undefined ? this.chance.percent(50) : focus === "reactive";
    this.hasInnerEffects = this.chance.percent(40);
    this.mayFail = this.chance.percent(15);
    const callables = callablesOf(library, this.reactive);
    this.library = chooseLibrary(callables, this.chance);
    this.tour = tourOf(callables, seed, this.chance);
  }

  note(construct: string): void {
    this.constructs[construct] = (this.constructs[construct] ?? 0) + 1;
  }

  freshName(stem: string): string {
    return `${stem}_${this.names++}`;
  }

  variable(type: Type, stem = "v"): Variable {
    return { name: this.freshName(stem), type };
  }

  declareFunction(name: string, params: readonly string[], type: Type, body: string): void {
    const written = writeType(type, this.aliases);
    this.declarations.push(`fun ${name} ${params.join(" ")} : ${written} =\n  ${body}`);
  }

  /** With the type's arguments filled in. Empty unless it is a data type. */
  constructorsOf(type: Type): readonly Constructor[] {
    const data = this.dataTypes.find(({ name }) => name === type.name);
    if (data === undefined) return [];
    const choices = new Map(data.parameters.map(({ name }, index) => [name, type.args[index]]));
    return data.constructors.map((constructor) => ({
      ...constructor,
      fields: constructor.fields.map((field) => substitute(field, choices)),
    }));
  }

  /** Whether values of a type are data through and through: no functions, signals or generics. */
  isPlain(type: Type): boolean {
    if (isScalar(type) || type.name === "String") return true;
    if (type.name === "*" || type.name === "Array") {
      return type.args.every((part) => this.isPlain(part));
    }
    const constructors = this.constructorsOf(type);
    const fields = constructors.flatMap((constructor) => constructor.fields);
    return (
      constructors.length > 0 &&
      fields.every((field) => sameType(field, type) || this.isPlain(field))
    );
  }
}
