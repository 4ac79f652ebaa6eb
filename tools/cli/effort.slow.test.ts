import { expect, test } from "vitest";
import { scratchFolder } from "../../verify/testing/scratch-folder.js";

const NUMBERS = Array.from({ length: 150 }, (_, n) => n);
const recursion = (n: number) =>
  `fun f${n} xs = match xs with | [] -> [] | x :: rest -> (x * ${n} + 1) :: f${n} rest`;
const LARGE = `${NUMBERS.map(recursion).join("\n")}
fun entry _ =
  let functions = [${NUMBERS.map((n) => `f${n}`).join(", ")}] in
  list_length (list_map (fun f -> f [random_int 2]) functions)`;

test("build gives a large program full effort unless it is told not to", async () => {
  const { rizzo } = scratchFolder({ "a.rizz": LARGE });
  const emit = async (option: string) =>
    (await rizzo(`build a.rizz --emit-c -o - ${option}`)).stdout;
  const [usual, full, short] = await Promise.all(
    ["", "--full-effort", "--full-effort=false"].map(emit),
  );
  expect(usual === full).toBe(true);
  expect(usual === short).toBe(false);
  expect(short).toContain("int main(");
});
