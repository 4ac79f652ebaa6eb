import { expect, test } from "vitest";
import { scratchFolder } from "../../verify/testing/scratch-folder.js";

test("the parsed tree shows how operators group, whatever the names and types", async () => {
  const { rizzo } = scratchFolder({ "a.rizz": "\nlet a = 1 + f x * true", "b.rizz": "let b = (" });
  expect((await rizzo("ir a.rizz --stage parsed")).stdout).toBe(`let a  // a.rizz:2:1
  value: infix +
    integer 1
    infix *
      spine
        name f
        name x
      bool true
`);
  const broken = await rizzo("ir b.rizz --stage parsed");
  expect(broken).toMatchObject({ exitCode: 1, stdout: "" });
  expect(broken.stderr).toMatch(/^b.rizz:1:10: error/);
});

test("the typed tree names variables and constructors, and gives each node its type", async () => {
  const { rizzo } = scratchFolder({ "a.rizz": "type Box 'a = Box('a)\nfun f x = Box(fst x)" });
  expect((await rizzo("ir a.rizz --stage typed")).stdout).toBe(`type Box 'a  // a.rizz:1:6
  variant Box('a)

f : 'a * 'b -> Box 'a  // a.rizz:2:5
  lambda : 'a * 'b -> Box 'a
    param: bind x : 'a * 'b
    body: constructor Box : Box 'a
      apply : 'a
        global fst : 'a * 'b -> 'a
        local x : 'a * 'b
`);
});

test.each(["parsed", "typed"])("--all adds the library to the %s tree", async (stage) => {
  const { rizzo } = scratchFolder({ "a.rizz": "let a = list_map abs [1]" });
  const { stdout, exitCode } = await rizzo(`ir a.rizz --all --stage ${stage}`);
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/^\S* ?list_map .*\/\/ stdlib\/\w+.rizz:/m);
  expect(stdout).not.toMatch(/undefined|(local|global|constructor) \d/);
});
