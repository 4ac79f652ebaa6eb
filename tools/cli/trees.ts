/** The stages before the IR, which `rizzo ir` prints as trees. Neither needs an `entry`. */
import { formatPlace, type Span } from "../../src/support/diagnostics/diagnostic.js";
import { printable } from "../../src/support/diagnostics/render.js";
import { outline, printOutlines, type Outline } from "../../src/support/outline.js";
import { isUsers } from "../../src/support/symbols.js";
import { outlineParsed } from "../../src/syntax/outline.js";
import { parseFile } from "../../src/syntax/parse.js";
import { outlineDataType, TypedOutliner } from "../../src/types/outline.js";
import { decodeText, Driver } from "../driver/driver.js";
import { Rejection } from "../driver/errors.js";
import { afterChecking } from "../driver/program.js";
import { installed } from "../host/installation.js";
import { printDiagnostics } from "../host/report.js";
import { compileOptionsOf } from "./compile.js";
import { checkSources, type FileArguments } from "./inputs.js";
import { rizzoFiles } from "./linkage.js";

function placed({ text, parts }: Outline, span: Span): Outline {
  return outline(`${text}  // ${printable(formatPlace(span))}`, parts);
}

/** It reads no import and no type, so only a syntax error stops it. */
function printParsed(args: FileArguments, withLibrary: boolean): string {
  compileOptionsOf(args);
  const driver = new Driver(installed(args["overwrite-stdpath"]));
  const paths = driver.findSources(rizzoFiles(args), args.I);
  const own = paths.map((path) => decodeText(driver.read(path)));
  const sources = withLibrary ? [...own, ...driver.library.sources] : own;
  const files = sources.map((source) => parseFile(source));
  const errors = files.flatMap(({ diagnostics }) => diagnostics);
  if (errors.length > 0) throw new Rejection(errors, sources);
  const trees = files.flatMap(({ imports, declarations }) => [...imports, ...declarations]);
  return printOutlines(trees.map(({ tree, extent }) => placed(outlineParsed(tree), extent)));
}

function printTyped(args: FileArguments, withLibrary: boolean): string {
  compileOptionsOf(args);
  const checked = checkSources(args, { needsEntry: false });
  const fileIndex = ({ file }: Span): number =>
    checked.sources.findIndex(({ path }) => path === file);
  const text = afterChecking(checked, (program) => {
    const outliner = new TypedOutliner(program);
    const trees = [...program.dataTypes, ...program.definitions]
      .filter((each) => withLibrary || isUsers(each))
      .map((each) =>
        "binder" in each
          ? { tree: outliner.definition(each), span: each.binder.span }
          : { tree: outlineDataType(each), span: each.span },
      )
      .sort((a, b) => fileIndex(a.span) - fileIndex(b.span) || a.span.start - b.span.start);
    return printOutlines(trees.map(({ tree, span }) => placed(tree, span)));
  });
  printDiagnostics(checked.diagnostics, checked.sources);
  return text;
}

export const TREE_STAGES = new Map([
  ["parsed", printParsed],
  ["typed", printTyped],
]);
