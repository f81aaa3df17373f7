import { describeTable, openTable } from "@votpipe/core";
import { expect, test } from "vitest";
import { collect, fromOpener, mapRows, permuteRows, selectColumns } from "../src/index.js";
import { rowsOf } from "./support.js";

const fixture = (name: string): URL => new URL(`../../../test-data/${name}`, import.meta.url);

test.each(["stars.vot.gz", "types-binary2.vot", "types-tabledata.vot"])(
  "every type in %s survives rows and views",
  async (name) => {
    const open = () => openTable(fixture(name), { batchSize: 3 });
    const table = await collect(open());
    const rows = await rowsOf(table);
    expect(rows.length).toBeGreaterThan(1);

    const copy = await collect(mapRows((same) => same)(await open()));
    expect(await rowsOf(copy)).toEqual(rows);
    expect(describeTable(copy.schema)).toEqual(describeTable(table.schema));
    expect(await rowsOf(permuteRows(table, [...rows.keys()].reverse()))).toEqual(rows.toReversed());
    expect(await rowsOf(await fromOpener(open))).toEqual(rows);
  },
);

test("a view on a file decodes only the columns that it shows", async () => {
  const fields = '<FIELD name="a" datatype="int"/><FIELD name="b" datatype="int"/>';
  const data = "<DATA><TABLEDATA><TR><TD>junk</TD><TD>7</TD></TR></TABLEDATA></DATA>";
  const bytes = Buffer.from(
    `<VOTABLE><RESOURCE><TABLE>${fields}${data}</TABLE></RESOURCE></VOTABLE>`,
  );
  const file = await fromOpener(() => openTable(bytes, { strict: true }));
  expect(await rowsOf(selectColumns(file, ["b", "b"]))).toEqual([{ b: 7, b_2: 7 }]);
  await expect(rowsOf(file)).rejects.toMatchObject({ code: "bad-cell" });
});
