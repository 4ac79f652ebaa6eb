/**
 * Copies each generic definition, top-level or local, once for every type it is used at. Every
 * type in the result is ground and every binder is new. A built-in that is not recursive is
 * written out at its use with the place of that use, so its errors name the caller's line.
 */
import { isGenerated } from "../../in-place/name-cells.js";
import type { Span } from "../../support/diagnostics/diagnostic.js";
import { isUsers } from "../../support/symbols.js";
import type {
  Binder,
  Binding,
  Definition,
  Expression,
  Pattern,
  Type,
  TypedProgram,
} from "../../types/typed.js";
import { children, mapBinders, mapChildren, mapSubpatterns } from "../../types/walk.js";
import { BuiltConstructors } from "./built-constructors.js";
import { CopyLimits, type Demand } from "./copy-limits.js";
import { GroundTypes, Substitution } from "./ground-types.js";

export interface MonoProgram extends TypedProgram {
  readonly ground: GroundTypes;
  readonly limits: CopyLimits;
  readonly built: BuiltConstructors;
  /** For a definition of the library's, by its binder, the user's code that first led to it. */
  readonly userUses: ReadonlyMap<number, Span>;
  /** The binders of the built-ins and helpers that were written out in another function. */
  readonly foreignBinders: ReadonlySet<number>;
  /** An id for one more such binder. */
  newForeignId(): number;
}

interface Context {
  readonly types: Substitution;
  /** Inside an expanded built-in, the place that stands for all of its own. */
  readonly span?: Span;
  /** Inside the library, the user's code that led there. */
  readonly userUse?: Span;
  /** Inside a definition that has been copied before, what asked for it again. */
  readonly repeatedFor?: Demand;
}

interface Instance {
  readonly binder: Binder;
  readonly args: readonly Type[];
  readonly context: Context;
}

/** A definition's instances by their type arguments. A map is iterated as it grows. */
interface Generic {
  readonly binder: Binder;
  readonly context: Context;
  readonly instances: Map<string, Instance>;
}

type Use = Expression & { kind: "local" | "global" };

function globalsIn(expression: Expression): number[] {
  return expression.kind === "global" ? [expression.id] : children(expression).flatMap(globalsIn);
}

function isRecursive(definition: Definition, all: ReadonlyMap<number, Definition>): boolean {
  const reached = new Set(globalsIn(definition.value));
  for (const id of reached) globalsIn(all.get(id)!.value).forEach((next) => reached.add(next));
  return reached.has(definition.binder.id);
}

class Monomorphiser {
  private readonly ground = new GroundTypes();
  private readonly limits = new CopyLimits();
  private readonly built = new BuiltConstructors();
  private readonly userUses = new Map<number, Span>();
  private readonly foreignBinders = new Set<number>();
  private readonly topLevel: Context = { types: new Substitution(this.ground) };
  private readonly definitions: ReadonlyMap<number, Definition>;
  private readonly expanded = new Set<number>();
  private readonly generics = new Map<number, Generic>();
  /** The newest copy of each local that is not generic. */
  private readonly locals = new Map<number, number>();
  private readonly wanted: { definition: Definition; instance: Instance }[] = [];
  private nextId = 0;
  private typesCounted = 0;

  constructor(private readonly program: TypedProgram) {
    this.definitions = new Map(program.definitions.map((each) => [each.binder.id, each]));
    for (const definition of program.definitions) {
      const { binder } = definition;
      if (
        definition.symbol.home.origin === "builtin" &&
        !isRecursive(definition, this.definitions)
      ) {
        this.expanded.add(binder.id);
      }
      this.generics.set(binder.id, { binder, context: this.topLevel, instances: new Map() });
    }
  }

  run(): MonoProgram {
    const { program } = this;
    for (const { binder } of program.definitions.filter((each) => this.isRoot(each))) {
      const anyTypes = binder.generics.map(() => this.ground.constructed("Int"));
      this.instance(this.generics.get(binder.id)!, anyTypes, binder.span);
    }
    const main = program.main && this.expression(program.main, this.topLevel);
    const values = new Map<Instance, Expression>();
    for (const { definition, instance } of this.wanted) {
      values.set(instance, this.expression(definition.value, instance.context));
    }
    const definitions = program.definitions.flatMap((definition) => {
      const instances = [...this.generics.get(definition.binder.id)!.instances.values()];
      return instances.map((instance) => {
        const binder = instances.length > 1 ? this.namedByTypes(instance) : instance.binder;
        return { ...definition, binder, value: values.get(instance)! };
      });
    });
    const { ground, limits, built, userUses, foreignBinders } = this;
    const newForeignId = (): number => {
      foreignBinders.add(this.nextId);
      return this.nextId++;
    };
    const notes = { userUses, foreignBinders, newForeignId };
    return { ...program, definitions, main, ground, limits, built, ...notes };
  }

  private namedByTypes({ binder, args }: Instance): Binder {
    return {
      ...binder,
      name: `${binder.name}<${args.map((arg) => this.ground.nameOf(arg)).join(",")}>`,
    };
  }

  /** Values run for their effects. Without an entry, all user code is kept, to be looked at. */
  private isRoot(definition: Definition): boolean {
    const { binder, value } = definition;
    if (this.expanded.has(binder.id)) return false;
    if (!this.program.main && isUsers(definition)) return true;
    return value.kind !== "lambda" && binder.generics.length === 0;
  }

  private instance(generic: Generic, args: readonly Type[], span: Span): Instance {
    const key = this.ground.keyOf(args);
    const known = generic.instances.get(key);
    if (known) return known;

    const { binder, context } = generic;
    const definition = this.definitions.get(binder.id);
    const types = context.types.extend(binder.generics, args);
    const copy = this.copy(binder, { ...context, types });
    const demand = { what: `\`${binder.name}\``, type: copy.type, span };
    if (args.length > 0) this.limits.addInstance(demand);
    const userUse = definition && !isUsers(definition) ? span : context.userUse;
    if (userUse) this.userUses.set(copy.id, userUse);
    const repeatedFor = generic.instances.size > 0 ? demand : context.repeatedFor;
    const instance = { binder: copy, args, context: { ...context, types, userUse, repeatedFor } };
    generic.instances.set(key, instance);
    if (definition) this.wanted.push({ definition, instance });
    return instance;
  }

  /** Counts one expression or pattern, and the types that were made since the last. */
  private countPart({ repeatedFor }: Context): void {
    const newTypes = this.ground.count - this.typesCounted;
    this.typesCounted = this.ground.count;
    if (repeatedFor) this.limits.addParts(1 + newTypes, repeatedFor);
  }

  private copy(binder: Binder, context: Context): Binder {
    const type = context.types.apply(binder.type);
    const span = context.span ?? binder.span;
    if (context.span || isGenerated(binder.id)) this.foreignBinders.add(this.nextId);
    return { id: this.nextId++, name: binder.name, type, generics: [], span };
  }

  private bind(binder: Binder, context: Context): Binder {
    const copy = this.copy(binder, context);
    this.locals.set(binder.id, copy.id);
    return copy;
  }

  private use(use: Use, context: Context): Expression {
    const span = context.span ?? use.span;
    const args = context.types.applyAll(use.typeArguments);
    if (this.expanded.has(use.id)) {
      const { binder, value } = this.definitions.get(use.id)!;
      return this.expression(value, {
        ...context,
        types: this.topLevel.types.extend(binder.generics, args),
        span,
      });
    }
    const id =
      this.locals.get(use.id) ??
      this.instance(this.generics.get(use.id)!, args, context.userUse ?? span).binder.id;
    return { kind: use.kind, id, typeArguments: [], type: context.types.apply(use.type), span };
  }

  private pattern(pattern: Pattern, context: Context): Pattern {
    this.countPart(context);
    const node = { type: context.types.apply(pattern.type), span: context.span ?? pattern.span };
    if (pattern.kind !== "bind") {
      return { ...mapSubpatterns(pattern, (each) => this.pattern(each, context)), ...node };
    }
    if (!pattern.isRepeat) {
      return { ...pattern, ...node, binder: this.bind(pattern.binder, context) };
    }
    const id = this.locals.get(pattern.binder.id)!;
    return { ...pattern, ...node, binder: { ...this.copy(pattern.binder, context), id } };
  }

  private expression(expression: Expression, context: Context): Expression {
    this.countPart(context);
    if (expression.kind === "local" || expression.kind === "global") {
      return this.use(expression, context);
    }
    const node = {
      type: context.types.apply(expression.type),
      span: context.span ?? expression.span,
    };
    if (expression.kind === "construct") this.built.add(node.type, expression.tag);
    if (expression.kind === "let") return { ...this.letRun(expression, context), ...node };
    const bound = { ...this.withNewBinders(expression, context), ...node };
    return mapChildren(bound, (child) => this.expression(child, context));
  }

  private withNewBinders(expression: Expression, context: Context): Expression {
    return mapBinders(
      expression,
      (pattern) => this.pattern(pattern, context),
      (binder) => this.bind(binder, context),
    );
  }

  /** A generic binding is copied last, when all that follows it has asked for its instances. */
  private letRun(run: Expression & { kind: "let" }, context: Context): Expression {
    const finishers = run.bindings.map((binding) => this.binding(binding, context));
    const body = this.expression(run.body, context);
    const bindings = finishers.reverse().map((finish) => finish());
    return { ...run, bindings: bindings.reverse().flat(), body };
  }

  private binding(binding: Binding, context: Context): () => Binding[] {
    const { pattern } = binding;
    if (pattern.kind !== "bind" || pattern.binder.generics.length === 0) {
      const renamed = this.pattern(pattern, context);
      const copy = { ...binding, pattern: renamed, value: this.expression(binding.value, context) };
      return () => [copy];
    }
    const generic: Generic = { binder: pattern.binder, context, instances: new Map() };
    this.generics.set(pattern.binder.id, generic);
    return () =>
      Array.from(generic.instances.values(), ({ binder, context: own }) => ({
        ...binding,
        pattern: { kind: "bind", binder, type: binder.type, span: binder.span },
        value: this.expression(binding.value, own),
      }));
  }
}

export function monomorphise(program: TypedProgram): MonoProgram {
  return new Monomorphiser(program).run();
}
