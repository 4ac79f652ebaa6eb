/** Types without variables. Each is made once, so they are compared by identity. */
import { builtinSymbol, type BuiltinTypeName, isBuiltin } from "../../resolve/primitives.js";
import type { TypeSymbol } from "../../support/symbols.js";
import type { Type } from "../../types/typed.js";

const MAX_NAME_LENGTH = 40;

export class GroundTypes {
  private readonly byKey = new Map<string, Type>();
  private readonly facts = new Map<Type, { readonly id: number; readonly name: string }>();

  constructed(name: BuiltinTypeName, args: readonly Type[] = []): Type {
    return this.applied(builtinSymbol(name), args);
  }

  applied(symbol: TypeSymbol, args: readonly Type[]): Type {
    const type: Type = { kind: "constructed", symbol, args };
    const names = args.map((arg) => this.nameOf(arg));
    let text = args.length === 0 ? symbol.name : `${symbol.name}<${names.join(",")}>`;
    if (isBuiltin(type, "*")) text = `<${names.join("*")}>`;
    return this.intern(`${symbol.id} ${this.keyOf(args)}`, type, text);
  }

  function(from: Type, to: Type): Type {
    const text = `<${this.nameOf(from)}->${this.nameOf(to)}>`;
    return this.intern(`-> ${this.keyOf([from, to])}`, { kind: "function", from, to }, text);
  }

  get count(): number {
    return this.facts.size;
  }

  /** Equal for equal lists of ground types. */
  keyOf(types: readonly Type[]): string {
    return types.map((type) => this.facts.get(type)!.id).join(" ");
  }

  /** Short and without white space, for the names of functions. Not unique. */
  nameOf(type: Type): string {
    return this.facts.get(type)!.name;
  }

  private intern(key: string, type: Type, text: string): Type {
    const known = this.byKey.get(key);
    if (known) return known;
    const name = text.length > MAX_NAME_LENGTH ? `${text.slice(0, MAX_NAME_LENGTH - 2)}..` : text;
    this.byKey.set(key, type);
    this.facts.set(type, { id: this.facts.size, name });
    return type;
  }
}

/** Ground types for some type variables. */
export class Substitution {
  /** A type is a graph that may be exponentially smaller than its tree. */
  private readonly done = new Map<Type, Type>();

  constructor(
    private readonly ground: GroundTypes,
    private readonly variables: ReadonlyMap<number, Type> = new Map(),
  ) {}

  extend(generics: readonly number[], args: readonly Type[]): Substitution {
    const variables = new Map(this.variables);
    generics.forEach((id, index) => variables.set(id, args[index]));
    return new Substitution(this.ground, variables);
  }

  apply(type: Type): Type {
    if (type.kind === "variable") {
      const known = this.variables.get(type.id);
      if (!known) throw new Error(`type variable ${type.id} belongs to no enclosing binder`);
      return known;
    }
    let result = this.done.get(type);
    if (!result) {
      result =
        type.kind === "function"
          ? this.ground.function(this.apply(type.from), this.apply(type.to))
          : this.ground.applied(type.symbol, this.applyAll(type.args));
      this.done.set(type, result);
    }
    return result;
  }

  applyAll(types: readonly Type[]): Type[] {
    return types.map((type) => this.apply(type));
  }
}
