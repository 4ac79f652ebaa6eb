import js from "@eslint/js";
import { builtinModules } from "node:module";
import tseslint from "typescript-eslint";
import { PORTABLE, rowsRule } from "./scripts/layers.js";

const TEST_FILES = ["**/*.test.ts", "**/testing.ts", "**/testing/**"];
const NODE_GLOBALS = ["process", "Buffer", "require", "global", "setImmediate", "console"];

const NODE_API = {
  regex: `^node:|^(${builtinModules.join("|")}|execa|yargs)$`,
  message: "This folder does no I/O, so that it also runs in a browser.",
};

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
  {
    files: ["*/**/*.{ts,js}"],
    ignores: ["bin/**", "editors/**", "runtime-c/**", "stdlib/**"],
    plugins: { layers: { rules: { rows: rowsRule } } },
    rules: { "layers/rows": "error" },
  },
  {
    files: PORTABLE.map((folder) => `${folder}**/*.ts`),
    ignores: TEST_FILES,
    rules: {
      "no-restricted-imports": ["error", { patterns: [NODE_API] }],
      "no-restricted-globals": ["error", ...NODE_GLOBALS],
    },
  },
);
