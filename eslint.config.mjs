import js from "@eslint/js";
import tseslint from "typescript-eslint";

/** Folders of src, and of src/model, each of which may import only those before it. */
const FOLDERS = [
  "system",
  "spirv",
  "vulkan",
  "settings",
  "model",
  "engine",
  "cache",
  "testing",
  "public",
  "findings",
  "symbols",
  "baseline",
  "formats",
  "bridge",
  "checker",
  "cli",
];
const MODEL_FOLDERS = [
  "api",
  "basics",
  "progress",
  "sync",
  "objects",
  "commands",
  "device",
  "effects",
];

const after = (folders, folder) => folders.slice(folders.indexOf(folder) + 1);

function forbid(files, folders) {
  const regex = `^(\\.\\./)+(src/)?(${folders.join("|")})(/|$)`;
  const patterns = [{ regex, message: "Imports point one way: see docs/architecture.md." }];
  return {
    files: [`${files}/**/*.ts`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
}

const ABOVE_MODEL = [...after(FOLDERS, "model"), "rules"];

const importsPointOneWay = [
  ...FOLDERS.slice(0, FOLDERS.indexOf("checker")).map((folder) =>
    forbid(`src/${folder}`, [...after(FOLDERS, folder), "rules"]),
  ),
  forbid("src/checker", after(FOLDERS, "checker")),
  ...MODEL_FOLDERS.map((folder) =>
    forbid(`src/model/${folder}`, [...after(MODEL_FOLDERS, folder), ...ABOVE_MODEL]),
  ),
];

/** A built-in rule is a user's rule that ships with the package. */
const rulesUsePublicEntry = {
  files: ["rules/**/*.ts"],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: "^[^.]|^(\\.\\./){2}(?!src$)|(^|/)src/",
            message: "Rules import only the public entry, src/index.ts, and each other.",
          },
        ],
      },
    ],
  },
};

export default tseslint.config(
  { ignores: ["build", "dist", "**/generated", "**/*.js", "**/*.mjs"] },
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
  rulesUsePublicEntry,
);
