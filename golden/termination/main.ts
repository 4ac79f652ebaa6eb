/** `npm run attack:termination [-- COUNT]`: attacks the checker, then each faulty copy of it. */
import { productivity } from "../../src/termination/index.js";
import { attack } from "./attack.js";
import { checkerWith, FAULTS } from "./faults.js";
import { mutant } from "./mutants.js";

async function main([given = "5000"]: readonly string[]): Promise<number> {
  if (!/^[1-9]\d*$/.test(given)) {
    console.error("usage: npm run attack:termination [-- COUNT], a whole number from 1");
    return 2;
  }
  const count = Number(given);
  const { accepted, refused, wronglyAccepted } = await attack(productivity, count);
  if (wronglyAccepted !== undefined) {
    console.log(
      `Seed ${wronglyAccepted} is accepted and does not end:\n${mutant(wronglyAccepted)}`,
    );
    return 1;
  }
  console.log(`${count} programs: ${refused} refused, ${accepted} accepted, and all of those end.`);
  let status = 0;
  for (const [name, patch] of Object.entries(FAULTS)) {
    const seed = (await attack(await checkerWith(patch), count)).wronglyAccepted;
    console.log(`${name}: ${seed === undefined ? "SURVIVED" : `caught at seed ${seed}`}`);
    if (seed === undefined) status = 1;
  }
  return status;
}

process.exitCode = await main(process.argv.slice(2));
