/** Follows imports, and puts each file that they reach after the files that it imports. */
import type { ImportSyntax } from "../../../grammar/tree.js";
import { importedPath } from "../../resolve/modules/module-names.js";
import { CompileError, type Diagnostic } from "../../support/diagnostics/diagnostic.js";
import type { SourceFile } from "../../support/source.js";
import type { Located, ParsedFile } from "../../syntax/parse.js";

export interface ModuleFile {
  readonly path: string;
  /** The same for every path that leads to the file. */
  readonly identity: string;
  readonly isLibrary: boolean;
  /** The standard library's files, for a module of it in a program that has replaced them. */
  readonly support?: readonly SourceFile[];
  /** Throws `CompileError` if it is not text. */
  read(): SourceFile | Refusal;
}

export type Refusal = Pick<Diagnostic, "message" | "hint">;

/** All that checking knows of files. */
export interface ModuleFinder {
  identityOf(path: string): string;
  find(written: string, importer: string): ModuleFile | Refusal;
}

export interface ModuleNode {
  readonly file: ModuleFile;
  readonly source: SourceFile;
  readonly parsed: ParsedFile;
  /** One for each import. It has no target if it has an error. */
  readonly edges: { readonly syntax: Located<ImportSyntax>; readonly target?: ModuleNode }[];
}

export interface ModuleGraph {
  /** The files that were given and that nothing imports. They share one namespace. */
  readonly roots: readonly ModuleNode[];
  /** Every imported file, after those that it imports. */
  readonly modules: readonly ModuleNode[];
  /** The modules that were also given. */
  readonly shared: readonly ModuleNode[];
  readonly errors: readonly Diagnostic[];
}

export const NO_MODULES: ModuleFinder = {
  identityOf: (path) => path,
  find: () => ({ message: "this program has no files to import" }),
};

export function loadGraph(
  files: readonly SourceFile[],
  finder: ModuleFinder,
  parse: (source: SourceFile) => ParsedFile,
): ModuleGraph {
  const errors: Diagnostic[] = [];
  const given = files.map((source): ModuleNode => {
    const { path } = source;
    const file = { path, identity: finder.identityOf(path), isLibrary: false, read: () => source };
    return { file, source, parsed: parse(source), edges: [] };
  });
  const nodes = new Map<string, ModuleNode | undefined>(
    given.map((node) => [node.file.identity, node]),
  );
  const imported = new Set<ModuleNode>();
  const finished = new Set<ModuleNode>();

  function refuse(syntax: Located<ImportSyntax>, refusal: Refusal): undefined {
    errors.push({ severity: "error", span: syntax.locate(syntax.tree.path), ...refusal });
    return undefined;
  }

  function open(file: ModuleFile, syntax: Located<ImportSyntax>): ModuleNode | undefined {
    try {
      const source = file.read();
      if ("message" in source) return refuse(syntax, source);
      return { file, source, parsed: parse(source), edges: [] };
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      errors.push(error.diagnostic);
      return undefined;
    }
  }

  function targetOf(syntax: Located<ImportSyntax>, importer: ModuleNode): ModuleNode | undefined {
    const file = finder.find(importedPath(syntax), importer.source.path);
    if ("message" in file) return refuse(syntax, file);
    if (!nodes.has(file.identity)) nodes.set(file.identity, open(file, syntax));
    return nodes.get(file.identity);
  }

  // The last file is the main one, so its imports decide the order. The stack is explicit, since
  // a chain of imports may be long.
  for (const start of given.toReversed()) {
    const route = finished.has(start) ? [] : [start];
    const onRoute = new Set(route);
    for (let node = route.at(-1); node !== undefined; node = route.at(-1)) {
      const syntax = node.parsed.imports.at(node.edges.length);
      if (syntax === undefined) {
        finished.add(node);
        onRoute.delete(node);
        route.pop();
        continue;
      }
      let target = targetOf(syntax, node);
      if (target && onRoute.has(target)) {
        target = refuse(syntax, cycleRefusal(route.slice(route.indexOf(target))));
      }
      node.edges.push({ syntax, target });
      if (target === undefined) continue;
      imported.add(target);
      if (finished.has(target)) continue;
      route.push(target);
      onRoute.add(target);
    }
  }
  return {
    roots: given.filter((node) => !imported.has(node)),
    modules: [...finished].filter((node) => imported.has(node)),
    shared: given.filter((node) => imported.has(node)),
    errors,
  };
}

function cycleRefusal(cycle: readonly ModuleNode[]): Refusal {
  const paths = [...cycle, cycle[0]].map(({ source }) => source.path);
  return {
    message: `these imports form a cycle: ${paths.join(" -> ")}`,
    hint:
      cycle.length === 1
        ? "a file sees its own names already, so remove this import"
        : "move what these files need from each other into a new file that imports none of them",
  };
}
