/** How each ground type is held: its representation and the shapes of its cells. */
import type {
  DataShape,
  Enumeration,
  Family,
  ModalShape,
  SignalShape,
  SyncShape,
  ValueRepr,
  VariableNotes,
} from "../ir/ir.js";
import { builtinSymbol, isBuiltin } from "../resolve/primitives.js";
import { DataTypes, fieldNamesOf } from "../resolve/type.js";
import { memo } from "../support/memo.js";
import { mayHold } from "../types/holds.js";
import type { DataType, Type } from "../types/typed.js";
import { Substitution } from "./mono/ground-types.js";
import type { MonoProgram } from "./mono/monomorphise.js";

export function typeArgument(type: Type, index = 0): Type {
  if (type.kind !== "constructed") throw new Error(`a ${type.kind} type has no arguments`);
  return type.args[index];
}

function constructedIn(type: Type): Type[] {
  return type.kind === "constructed" ? [type, ...type.args.flatMap(constructedIn)] : [];
}

/** Of a data type or pair. */
interface TypedFamily extends Family {
  readonly fieldTypes: readonly (readonly Type[])[];
}

export const NIL_TAG = 0;
export const CONS_TAG = 1;

const MODAL_FIELDS: Record<ModalShape["kind"], readonly ValueRepr[]> = {
  never: [],
  wait: ["ref"],
  tail: ["ref"],
  watch: ["ref"],
  laterapp: ["ref", "ref"],
  delay: ["ref"],
  ostar: ["ref", "ref"],
};

/** A function or a `Delayed` value may have captured anything. */
function mayHoldSignalItself(type: Type): boolean {
  return type.kind === "function" || isBuiltin(type, "Signal", "Later", "Delayed");
}

function mayBeReactiveItself(type: Type): boolean {
  return mayHoldSignalItself(type) || isBuiltin(type, "Chan");
}

export class Layouts {
  private readonly dataTypes: DataTypes;
  /** By the id of the type's symbol. */
  private readonly enumerations = new Map<number, Enumeration>([
    [builtinSymbol("Bool").id, ["false", "true"]],
    [builtinSymbol("Unit").id, ["()"]],
  ]);
  private readonly families = new Map<Type, TypedFamily>();
  private readonly recursive = new Map<DataType, boolean>();
  private readonly reactive = new Map<Type, boolean>();
  private readonly arrayHolders = new Map<Type, boolean>();
  private readonly signals = new Map<ValueRepr | "state", SignalShape>();
  private readonly modals = new Map<string, ModalShape>();
  private readonly syncs = new Map<Type, SyncShape>();

  constructor(private readonly program: MonoProgram) {
    this.dataTypes = new DataTypes(program.dataTypes);
    for (const { symbol, constructors } of program.dataTypes) {
      if (constructors.some((each) => each.fields.length > 0)) continue;
      this.enumerations.set(
        symbol.id,
        constructors.map((each) => each.symbol.name),
      );
    }
  }

  repr(type: Type): ValueRepr {
    if (isBuiltin(type, "Float")) return "float";
    return isBuiltin(type, "Int") || this.ownEnumeration(type) ? "int" : "ref";
  }

  /** Of the type itself, or of what a signal or an array holds. */
  enumeration(type: Type): Enumeration | undefined {
    if (isBuiltin(type, "Signal", "Array")) return this.enumeration(typeArgument(type));
    return this.ownEnumeration(type);
  }

  private ownEnumeration(type: Type): Enumeration | undefined {
    return type.kind === "constructed" ? this.enumerations.get(type.symbol.id) : undefined;
  }

  /** For a variable of the type. */
  notes(type: Type): VariableNotes {
    return { enumeration: this.enumeration(type), family: this.familyOf(type) };
  }

  private familyOf(type: Type): Family | undefined {
    return this.hasFamily(type) && this.repr(type) === "ref" ? this.family(type) : undefined;
  }

  hasFamily(type: Type): boolean {
    return isBuiltin(type, "*") || this.dataTypes.of(type) !== undefined;
  }

  family(type: Type): TypedFamily {
    return memo(this.families, type, () => {
      const constructors = this.constructorsOf(type);
      const alone = constructors.length === 1;
      const dataType = this.dataTypes.of(type);
      const recursive = dataType !== undefined && this.isRecursive(dataType);
      const shapes: DataShape[] = [];
      const fieldTypes = constructors.map((each) => each.fields);
      const ofField: Family["ofField"] = ({ tag }, index) => this.familyOf(fieldTypes[tag][index]);
      const family = { shapes, fieldTypes, ofField };
      constructors.forEach(({ name, fields }, tag) => {
        const reprs = fields.map((field) => this.repr(field));
        const holdsCell = fields.map((field) => this.isAlwaysCell(field));
        const mayBeReactive = fields.map((field) => this.mayBeReactive(field));
        const enumerations = fields.map((field) => this.enumeration(field));
        const labels = dataType && fieldNamesOf(dataType.constructors[tag]);
        const facts = { alone, recursive, holdsCell, mayBeReactive, enumerations, family };
        shapes.push({ kind: "data", name, tag, fields: reprs, labels, ...facts });
      });
      return family;
    });
  }

  private isAlwaysCell(type: Type): boolean {
    const constructors = this.dataTypes.of(type)?.constructors ?? [];
    const hasImmediates =
      isBuiltin(type, "Later") || constructors.some((each) => each.fields.length === 0);
    return this.repr(type) === "ref" && !hasImmediates;
  }

  mayBeReactive(type: Type): boolean {
    return mayHold(type, this.dataTypes, mayBeReactiveItself, this.reactive);
  }

  mayHoldSignal(type: Type): boolean {
    return mayHold(type, this.dataTypes, mayHoldSignalItself);
  }

  private isRecursive(dataType: DataType): boolean {
    return memo(this.recursive, dataType, () => {
      const reached = new Set(this.typesInFieldsOf(dataType));
      for (const next of reached) this.typesInFieldsOf(next).forEach((each) => reached.add(each));
      return reached.has(dataType);
    });
  }

  private typesInFieldsOf({ constructors }: DataType): DataType[] {
    const types = constructors.flatMap((each) => each.fields).flatMap(constructedIn);
    return types.flatMap((type) => this.dataTypes.of(type) ?? []);
  }

  private constructorsOf(type: Type): { name: string; fields: readonly Type[] }[] {
    if (type.kind !== "constructed") throw new Error(`a ${type.kind} type has no constructors`);
    if (isBuiltin(type, "*")) return [{ name: "Pair", fields: type.args }];
    const { parameters, constructors } = this.dataTypes.of(type)!;
    const types = new Substitution(this.program.ground).extend(parameters, type.args);
    return constructors.map(({ symbol, fields }) => ({
      name: symbol.name,
      fields: types.applyAll(fields),
    }));
  }

  /** For a `Signal` type. */
  signal(type: Type): SignalShape {
    const head = this.repr(typeArgument(type));
    const holdsState = this.isState(typeArgument(type));
    return memo(this.signals, holdsState ? "state" : head, (): SignalShape => {
      return { kind: "signal", name: "signal", tag: 0, fields: [head, "ref"], holdsState };
    });
  }

  private isState(type: Type): boolean {
    const isArray = (part: Type): boolean => isBuiltin(part, "Array");
    return mayHold(type, this.dataTypes, isArray, this.arrayHolders) && !this.mayBeReactive(type);
  }

  /** For a `Later` or `Delayed` type, and for a `laterapp` or `ostar` that of its argument. */
  modal(kind: ModalShape["kind"], type: Type, argument?: Type): ModalShape {
    const yields = this.repr(typeArgument(type));
    const takes = argument && this.repr(typeArgument(argument));
    return memo(this.modals, `${kind} ${yields} ${takes}`, () => {
      return { kind, name: kind, tag: 0, fields: MODAL_FIELDS[kind], yields, takes };
    });
  }

  /** For a `Later (Sync …)` type. */
  sync(type: Type): SyncShape {
    return memo(this.syncs, type, (): SyncShape => {
      const [left, right, both] = this.family(typeArgument(type)).shapes;
      return { kind: "sync", name: "sync", tag: 0, fields: ["ref", "ref"], left, right, both };
    });
  }
}
