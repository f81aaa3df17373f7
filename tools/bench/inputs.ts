import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pipe } from "@votpipe/core";
import { votableSink } from "@votpipe/sink-votable";
import { generate, SHAPES } from "./shapes.js";

export const FOLDER = fileURLToPath(new URL("../../.cache/bench", import.meta.url));

export const FORMS = {
  tabledata: { title: "TABLEDATA", serialization: "tabledata", extension: "vot" },
  binary2: { title: "BINARY2", serialization: "binary2", extension: "vot" },
  gzip: { title: "gzipped BINARY2", serialization: "binary2", extension: "vot.gz" },
} as const;
export type Form = keyof typeof FORMS;

export function scratch(name: string): string {
  mkdirSync(FOLDER, { recursive: true });
  return join(FOLDER, name);
}

/** The path of an input with `percent` of a shape's rows, which is written on first use. */
export async function input(shape: string, form: Form, percent = 100): Promise<string> {
  const { serialization, extension } = FORMS[form];
  const path = scratch(`${shape}-${percent}-${serialization}.${extension}`);
  if (!existsSync(path)) {
    console.error(`writing ${path}`);
    await pipe(generate(SHAPES[shape], percent), votableSink(path, { serialization }));
  }
  return path;
}
