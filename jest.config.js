// `npm run test:windows` and `test:arm64` name a system, and run only the tests for it.
const system = process.env.VKPOOL_TEST_SYSTEM;
const selection = system
  ? {
      testMatch: ["<rootDir>/test/foreign/*.test.ts", `<rootDir>/test/foreign/${system}/*.test.ts`],
      // Wine has one registry for all its programs, and tests change it.
      ...(system === "windows-x64" && { maxWorkers: 1 }),
      globalSetup: "<rootDir>/test/foreign/set-up.ts",
      globalTeardown: "<rootDir>/test/foreign/tear-down.ts",
    }
  : {
      testMatch: ["**/*.test.ts"],
      testPathIgnorePatterns: ["/node_modules/", "<rootDir>/test/foreign/"],
    };

module.exports = {
  roots: ["<rootDir>/test"],
  transform: { "\\.ts$": "<rootDir>/scripts/jest-transform.js" },
  moduleNameMapper: { "^vkpool$": "<rootDir>/src/index.ts" },
  // Jest reaches each global of a test through a slow proxy.
  sandboxInjectedGlobals: ["Array", "BigInt", "Map", "Math", "Number", "Object", "Set", "String"],
  // Only a guard against hangs: tests compile C and start real programs.
  testTimeout: 180_000,
  // Jest would leave a core free, and so use one of two. Most of the time here is spent waiting.
  maxWorkers: "100%",
  ...selection,
};
