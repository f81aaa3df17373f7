import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  plugins: [
    {
      // Node starts a worker from a file, so the tests use the built one.
      name: "built-worker",
      transform: (code, id) =>
        id.endsWith("/threads/thread.ts")
          ? code.replace('"./worker.js"', '"../../dist/threads/worker.js"')
          : undefined,
    },
  ],
  resolve: {
    alias: [
      { find: "#platform", replacement: `${packages}/core/src/platform/node.ts` },
      { find: /^@votpipe\/([\w-]+)\/internal$/, replacement: `${packages}/$1/src/internal.ts` },
      { find: /^@votpipe\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
    ],
  },
  test: {
    include: ["packages/*/test/**/*.test.ts", "tests/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
