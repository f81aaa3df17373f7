import { readFileSync } from "node:fs";
import { openTables } from "@votpipe/core";
import { describe, expect, test } from "vitest";
import { corpusNote, expectTable, listCases, noCorpus } from "../../../tests/support/corpus.js";
import { chunked, drain, read } from "./support.js";

describe.skipIf(noCorpus)(`real and untidy files${corpusNote}`, () => {
  const cases = listCases("corpus", "quirks");
  test("are found", () => expect(cases.length).toBeGreaterThan(0));

  test.for(cases)("$name", async ({ path, expected }) => {
    const bytes = readFileSync(path);
    for (const size of [bytes.length, bytes.length < 5000 ? 1 : 997]) {
      if (expected.error !== undefined) {
        const error = await read(chunked(bytes, size)).catch((thrown) => thrown);
        expect(error.name).toBe("VotpipeError");
        expect(error.message.toLowerCase()).toContain(expected.error.toLowerCase());
      } else if (expected.table) {
        const { names, rows, warnings } = await read(chunked(bytes, size));
        expectTable(names, rows, expected.table);
        if (expected.warns !== undefined) expect(warnings.length > 0).toBe(expected.warns);
      } else {
        let count = 0;
        for await (const table of openTables(chunked(bytes, size))) {
          const { names, rows } = await drain(table);
          expectTable(names, rows, expected.tables![count++]);
        }
        expect(count).toBe(expected.tables!.length);
      }
    }
  });
});
