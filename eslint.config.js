import js from "@eslint/js";
import { builtinModules } from "node:module";
import tseslint from "typescript-eslint";

const TEST_FILES = ["**/*.test.ts", "**/testing.ts", "**/testing/**"];
const NODE_GLOBALS = ["process", "Buffer", "require", "global", "setImmediate", "console"];

/** Forbids relative imports that pass through any of these folders. */
function awayFrom(folders) {
  return {
    regex: `^\\.{1,2}/(.*/)?(${folders.join("|")})/`,
    message: "Imports run one way: grammar <- pipeline <- interp, cbackend <- command line.",
  };
}

const nodeApi = {
  regex: `^node:|^(${builtinModules.join("|")}|execa|yargs)$|/package-root\\.js$`,
  message: "The pipeline and the machine do no I/O, so that they also run in a browser.",
};

function layer({ files, ignores = [], above, portable }) {
  const patterns = [awayFrom([...above, "golden", "bench", "scripts"])];
  return {
    files,
    ignores: [...TEST_FILES, ...ignores],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: portable ? [...patterns, nodeApi] : patterns },
      ],
      "no-restricted-globals": portable ? ["error", ...NODE_GLOBALS] : "off",
    },
  };
}

export default tseslint.config(
  { ignores: ["**/dist/", "**/*.generated.ts"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      curly: ["error", "multi-line"],
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ["**/*.js"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  {
    files: ["**/*.ts"],
    ignores: ["**/*.test.ts", "*.config.ts"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  layer({ files: ["grammar/**/*.ts"], above: ["src", "interp", "cbackend"], portable: true }),
  layer({
    files: ["src/**/*.ts"],
    ignores: ["tools/cli/**", "cbackend/package-root.ts"],
    above: ["interp", "cbackend", "cli"],
    portable: true,
  }),
  layer({ files: ["interp/**/*.ts"], above: ["cbackend", "cli"], portable: true }),
  layer({ files: ["cbackend/**/*.ts"], above: ["interp", "cli"], portable: false }),
);
