import { expect, test } from "vitest";
import { ECHO, scratchFolder } from "../../../verify/testing/scratch-folder.js";

const MIXED = `@test fun wrong () = print "a clue"; 1 + 1 == 3
@test fun fails () = fail "no luck"
@private @test fun right _ = list_length [1] == 1
@test let quiet = fun () -> ()
`;

test("a new project passes, and is never overwritten", async () => {
  const { rizzo, write, read } = scratchFolder();
  expect((await rizzo("new app")).exitCode).toBe(0);
  const { exitCode, stdout } = await rizzo("test app");
  expect(stdout).toContain("\n3 passed, 0 failed\n");
  expect(exitCode).toBe(0);
  write("app/main.rizz", "mine");
  expect((await rizzo("new app")).exitCode).toBe(2);
  expect(read("app/main.rizz")).toBe("mine");
});

test("each failure is reported, and the rest still run", async () => {
  const { exitCode, stdout } = await scratchFolder({
    "bad.rizz": "@test fun number () = 1\n",
    "lib/mixed.rizz": MIXED,
    "lost.events": "",
    "user.rizz": 'import "lib/mixed"\nfun spin n = spin n\n@test fun endless () = spin 0\n',
  }).rizzo("test --timeout 0.5");
  expect(stdout.match(/^\w+ {2,}.*/gm)).toEqual([
    "FAIL    bad.rizz",
    "FAIL    lib/mixed.rizz: wrong",
    "FAIL    lib/mixed.rizz: fails",
    "ok      lib/mixed.rizz: right",
    "ok      lib/mixed.rizz: quiet",
    "FAIL    user.rizz: endless",
    "FAIL    lost.events",
  ]);
  expect(stdout).toMatch(/bad.rizz:1:11: error: .*Bool or Unit, but it has type Unit -> Int/);
  expect(stdout).toMatch(/mixed.rizz:1:11: `wrong` gave false\n +it printed:\n +a clue/);
  expect(stdout).toContain("mixed.rizz:2:22: runtime error: no luck");
  expect(stdout).toContain("still runs after 0.5 s");
  expect(exitCode).toBe(1);
});

test("output is held to its file, which --update rewrites only after a run that ends well", async () => {
  const saved = Buffer.from("\uFEFF> \r\n> é", "utf16le");
  const { rizzo, read } = scratchFolder({
    "echo.rizz": ECHO,
    "echo.events": "console two\\x20\n",
    "echo.out": "> \n> two\n",
    "echo.windows.in": "é\n",
    "echo.windows.out": saved,
    "echo.new.events": "console hi\n",
    "stop.rizz": 'fun entry _ = print "new"; fail "no"\n',
    "stop.out": "old\n",
  });
  const { stdout } = await rizzo("test");
  expect(stdout).toMatch(/FAIL +echo.events\n[^]*\n +-> two\n +\+> two\\x20\n/);
  expect(stdout).toContain("there is no echo.new.out");
  expect((await rizzo("test --update")).stdout).toContain("1 passed, 1 failed, 2 updated");
  const names = ["echo.out", "echo.new.out", "echo.windows.out", "stop.out"];
  expect(names.map(read)).toEqual(["> \n> two \n", "> \n> hi\n", saved.toString(), "old\n"]);
});

test("named files may form one program, and finding no test is an error", async () => {
  const { rizzo } = scratchFolder({ "a.rizz": "let n = 1", "b.rizz": "@test fun t () = n == 1" });
  expect((await rizzo("test a.rizz b.rizz")).exitCode).toBe(0);
  expect(await rizzo("test a.rizz")).toMatchObject({ exitCode: 2, stdout: "" });
});
