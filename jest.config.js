module.exports = {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  transform: { "\\.ts$": ["ts-jest", { diagnostics: false }] },
  moduleNameMapper: { "^vkpool$": "<rootDir>/src/index.ts" },
  // Only a guard against hangs: tests compile C and start real programs.
  testTimeout: 180_000,
  // Jest would leave a core free, and so use one of two. Most of the time here is spent waiting.
  maxWorkers: "100%",
};
