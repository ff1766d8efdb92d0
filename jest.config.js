// VKPOOL_TEST_SYSTEM, from `npm run test:windows` or `test:arm64`, runs only the tests for that system.
const system = process.env.VKPOOL_TEST_SYSTEM;
// VKPOOL_TEST_COVERAGE records what scripts/coverage/report.ts prints. Its value names this run.
const coverageRun = process.env.VKPOOL_TEST_COVERAGE;

/** What `npm test` runs. These need a C compiler, the loader and lavapipe, and take little time. */
const QUICK = [
  "rules/(built-in|check-rule|copied-rules|real-layer|rule-files|user-rules)",
  "rules/(check-rule-sync|opt-in|preconditions|without-preconditions)",
  "rules/sync/wait-never-ends",
  "registry/warm-cache",
  "layer/(messengers|refused-outputs|scenarios|steady-frames|sync-ids)",
  "cli/exit-code",
  "design/.*",
  "model/(active-queries|collections)",
  "report/(baseline|matching)",
  "settings/load",
].map((pattern) => `/test/${pattern}\\.test\\.ts$`);

const common = {
  roots: ["<rootDir>/test"],
  transform: { "\\.ts$": "<rootDir>/scripts/jest-transform.js" },
  moduleNameMapper: { "^vkpool$": "<rootDir>/src/index.ts" },
  // Jest reaches each global of a test through a slow proxy.
  sandboxInjectedGlobals: ["Array", "BigInt", "Map", "Math", "Number", "Object", "Set", "String"],
};

const here = {
  projects: [
    { ...common, displayName: "quick", testRegex: QUICK },
    {
      ...common,
      displayName: "slow",
      testPathIgnorePatterns: ["/node_modules/", "<rootDir>/test/foreign/", ...QUICK],
      testMatch: ["**/*.test.ts"],
    },
  ],
};

const emulated = {
  ...common,
  testMatch: ["<rootDir>/test/foreign/*.test.ts", `<rootDir>/test/foreign/${system}/*.test.ts`],
  // Wine has one registry for all its programs, and tests change it.
  ...(system === "windows-x64" && { maxWorkers: 1 }),
  globalSetup: "<rootDir>/test/foreign/set-up.ts",
  globalTeardown: "<rootDir>/test/foreign/tear-down.ts",
};

const coverage = {
  collectCoverage: true,
  coverageProvider: "v8",
  collectCoverageFrom: ["{src,rules}/**/*.ts"],
  coverageReporters: ["json"],
  coverageDirectory: `build/coverage/${coverageRun}`,
};

module.exports = {
  // Only a guard against hangs: tests compile C and start real programs.
  testTimeout: 180_000,
  // Jest would leave a core free, and so use one of two. Most of the time here is spent waiting.
  maxWorkers: "100%",
  ...(system ? emulated : here),
  ...(coverageRun && coverage),
};
