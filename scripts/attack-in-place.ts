/** `npm run attack:in-place [-- COUNT]`: attacks the rule, then each faulty copy of it. */
import { FAULTS, seedThatCatches } from "../golden/in-place/faults.js";
import { attack } from "../verify/in-place/attack.js";
import { generateProgram } from "../verify/in-place/generate.js";

async function main([given = "5000"]: readonly string[]): Promise<number> {
  if (!/^[1-9]\d*$/.test(given)) {
    console.error("usage: npm run attack:in-place [-- COUNT], a whole number from 1");
    return 2;
  }
  const count = Number(given);
  const { refused, kept, broken } = await attack(1, count);
  for (const { seed, problem } of broken) console.log(`seed ${seed}: ${problem}`);
  console.log(
    `${count} programs: ${refused} refused, ${kept} kept the promise, ${broken.length} broke it`,
  );
  if (broken.length > 0) {
    console.log(`\n${generateProgram(broken[0].seed)}`);
    return 1;
  }
  let status = 0;
  for (const [name, patch] of Object.entries(FAULTS)) {
    const seed = await seedThatCatches(patch, count);
    console.log(`${name}: ${seed === undefined ? "SURVIVED" : `caught at seed ${seed}`}`);
    if (seed === undefined) status = 1;
  }
  return status;
}

process.exitCode = await main(process.argv.slice(2));
