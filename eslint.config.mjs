import js from "@eslint/js";
import tseslint from "typescript-eslint";

/** Folders of src, each of which may import only those before it. */
const LAYERS = ["vulkan", "settings", "model", "engine", "report", "bridge", "checker", "cli"];

const importsPointOneWay = LAYERS.slice(0, -1).map((folder, index) => ({
  files: [`src/${folder}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      { patterns: [{ regex: `^(\\.\\./)+(${LAYERS.slice(index + 1).join("|")})/` }] },
    ],
  },
}));

export default tseslint.config(
  { ignores: ["build", "dist", "**/*.js", "**/*.mjs"] },
  js.configs.recommended,
  { files: ["test/**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["**/*.ts"],
    ignores: ["test/**"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
    },
  },
  ...importsPointOneWay,
);
