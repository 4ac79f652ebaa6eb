/** Runs in each test process, which needs the same stack as the command. */
import { raiseStackLimit } from "../src/cli/stack.js";

raiseStackLimit();
