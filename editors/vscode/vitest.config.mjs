export default { test: { include: ["src/*.test.ts"], testTimeout: 120_000 } };
