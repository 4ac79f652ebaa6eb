import type { Context } from "../context.js";
import { A, named, sameType, writeType, type Constructor, type Type } from "../types.js";

/** Declares a type of the program's own: an enumeration, a record, a chain or a tree. */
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
    fields.length === 0 ? name : `${name}(${fields.map(writeType).join(", ")})`,
  );
  const heading = [name, ...parameters.map(writeType)].join(" ");
  program.declarations.push(`type ${heading} =\n  | ${written.join("\n  | ")}`);
  program.dataTypes.push({ name, parameters, constructors });
  program.note("data type");

  const instances =
    parameters.length === 0 ? [self] : [0, 1].map(() => named(name, context.newType(0)));
  for (const instance of instances) {
    if (!program.ownTypes.some((type) => sameType(type, instance))) program.ownTypes.push(instance);
  }
}
