/** The C back end: the IR as C, and the driver that turns that into an executable. */
export {
  type FinishBuild,
  buildExecutable,
  buildExecutableIn,
  buildHelper,
  startBuild,
} from "./driver/build.js";
export { BuildError } from "./driver/build-error.js";
export { type Compiler, findCompiler } from "./driver/compiler.js";
export type { NativeOptions } from "./options.js";
export { refuseLacks } from "./targets/lacks.js";
export { type TargetName, targetOf } from "./targets/table.js";
export { type Launcher, findCompilerFor, findLauncher } from "./targets/tools.js";
export { emitStandaloneC } from "./units.js";
