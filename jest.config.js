module.exports = {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  transform: { "\\.ts$": ["ts-jest", { diagnostics: false }] },
  moduleNameMapper: { "^vkpool$": "<rootDir>/src/index.ts" },
  // Only a guard against hangs: tests compile C and start real programs.
  testTimeout: 180_000,
};
