/** `npm start -- FILE…`: sets the checkout up, then is `rizzo run FILE…`. */
import { fileURLToPath } from "node:url";
import "./setup.js";

// npm moves to the package's root, but the user's paths start where the user stands.
process.chdir(process.env.INIT_CWD ?? ".");
const command = new URL("../bin/rizzo.js", import.meta.url);
process.argv.splice(1, 1, fileURLToPath(command), "run");
await import(command.href);
