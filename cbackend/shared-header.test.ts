import { expect, test } from "vitest";
import { sharedHeader } from "./shared-header.js";

test("the runtime's shared header says what the TypeScript does", async () => {
  await expect(sharedHeader()).toMatchFileSnapshot("../runtime-c/shared.h");
});
