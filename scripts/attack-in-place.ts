/** Attacks `@in_place` with generated functions: `attack-in-place.ts [COUNT] [FIRST-SEED]`. */
import { attack } from "../verify/in-place/attack.js";
import { generateProgram } from "../verify/in-place/generate.js";

const [count = 5000, first = 1] = process.argv.slice(2).map(Number);
const { refused, kept, broken } = await attack(first, count);
for (const { seed, problem } of broken) console.log(`seed ${seed}: ${problem}`);
if (broken.length > 0) console.log(`\n${generateProgram(broken[0].seed)}`);
console.log(
  `${count} programs: ${refused} refused, ${kept} kept the promise, ${broken.length} broke it`,
);
process.exitCode = broken.length > 0 ? 1 : 0;
