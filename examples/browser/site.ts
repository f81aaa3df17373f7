import { context } from "esbuild";
import { fileURLToPath } from "node:url";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export interface Site {
  readonly url: string;
  /** The files that went into the bundles. */
  readonly inputs: string[];
  close(): Promise<void>;
}

/** Bundles the page in memory and serves it on loopback. Port 0 takes any that is free. */
export async function serveSite(port?: number): Promise<Site> {
  const bundler = await context({
    entryPoints: [here("page.ts"), here("worker.ts")],
    outdir: here("dist"),
    write: false,
    bundle: true,
    minify: true,
    metafile: true,
    format: "esm",
    // With no polyfills, an import of anything from Node fails the build.
    platform: "browser",
    // Find the built packages through their `exports`, as an application would, and not through
    // the workspace's `paths`.
    nodePaths: [here("../../tools/node_modules")],
    tsconfigRaw: {},
  });
  try {
    const { metafile } = await bundler.rebuild();
    const server = await bundler.serve({ host: "127.0.0.1", port, servedir: here(".") });
    return {
      url: `http://127.0.0.1:${server.port}/`,
      inputs: Object.keys(metafile.inputs),
      close: () => bundler.dispose(),
    };
  } catch (error) {
    await bundler.dispose();
    throw error;
  }
}
