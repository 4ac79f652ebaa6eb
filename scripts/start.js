/** `npm start -- FILE…`: sets the checkout up, then is `rizzo run FILE…`. */
import "./setup.js";

// npm moves to the package's root, but the user's paths start where the user stands.
process.chdir(process.env.INIT_CWD ?? ".");
process.argv.splice(2, 0, "run");
await import("../bin/rizzo.js");
