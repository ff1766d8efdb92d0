// Strips the types from a file that jest loads. `npm run lint` checks them.
const { createHash } = require("node:crypto");
const { readFileSync } = require("node:fs");
const { transformSync, version } = require("esbuild");

const recipe = version + readFileSync(__filename, "utf8");

module.exports = {
  getCacheKey: (source, path) =>
    createHash("sha256").update(recipe).update(path).update(source).digest("hex"),
  process: (source, sourcefile) =>
    transformSync(source, {
      sourcefile,
      sourcemap: true,
      loader: "ts",
      format: "cjs",
      target: "node20",
      supported: { "dynamic-import": false },
      tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, alwaysStrict: true } },
    }),
};
