import type { Context } from "../context.js";
import {
  A,
  named,
  sameType,
  writeType,
  type Constructor,
  type DataType,
  type Type,
} from "../types.js";

/** Declares a type of the program's own: an enumeration, a product, a chain or a tree. */
export function declareDataType(context: Context): void {
  const { chance, program } = context;
  const name = program.freshName("Data");
  const parameters = chance.percent(35) ? [A] : [];
  const self = named(name, ...parameters);

  const plainField = (): Type =>
    parameters.length > 0 && chance.percent(50) ? A : context.newType(chance.between(0, 1));
  const constructors = chance.several(1, 4, (index): Constructor => {
    const own = index > 0 && chance.percent(65) ? chance.several(1, 2, () => self) : [];
    const fields = chance.shuffled([...own, ...chance.several(0, 3, plainField)]);
    return { name: program.freshName("Make"), fields };
  });

  const written = constructors.map(({ name, fields }) =>
    fields.length === 0 ? name : `${name}(${fields.map((field) => writeType(field)).join(", ")})`,
  );
  const heading = [name, ...parameters.map((each) => each.name)].join(" ");
  program.declarations.push(`type ${heading} =\n  | ${written.join("\n  | ")}`);
  program.note("data type");
  addDataType({ name, parameters, constructors }, context);
}

/** Gives the instances of the type that the program's expressions will be about. */
export function addDataType(data: DataType, context: Context): Type[] {
  const { name, parameters } = data;
  const { program } = context;
  program.dataTypes.push(data);
  const instances =
    parameters.length === 0 ? [named(name)] : [0, 1].map(() => named(name, context.newType(0)));
  for (const instance of instances) {
    if (!program.ownTypes.some((type) => sameType(type, instance))) program.ownTypes.push(instance);
  }
  return instances;
}
