import type { Source } from "@votpipe/core";
import type { Target } from "@votpipe/io";
import { Conversion, type ConvertResult } from "./conversion.js";
import { checkOptions, type ConvertOptions } from "./options.js";
import { Workers } from "./threads/index.js";

/**
 * Converts one VOTable. The input may also be an http(s) URL. Without an output, the input's name
 * is taken, with the format's extension. A file appears only when the whole run has succeeded.
 */
export async function convert(
  input: Source,
  output?: Target,
  options: ConvertOptions = {},
): Promise<ConvertResult> {
  checkOptions(options);
  const workers = new Workers(options.threads);
  try {
    return await new Conversion(input, options, { workers }).run(output);
  } finally {
    await workers.close();
  }
}
