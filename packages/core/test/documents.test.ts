import { gzipSync } from "node:zlib";
import { describeTable, openTable, openTables, readRows } from "@votpipe/core";
import { describe, expect, test } from "vitest";
import { binary, chunked, drain, field, read, tabledata, utf8, votable } from "./support.js";

const TABLE = field("char", "*") + tabledata([["Régulus €"], ["a\nb"]]);
const ROWS = [["Régulus €"], ["a\nb"]];
const plain = votable(TABLE);
const declaring = (encoding: string) => plain.replace('version="1.0"', `$& encoding="${encoding}"`);
const utf16le = (text: string) => Buffer.from(text, "utf16le");

async function expectRows(input: string | Uint8Array, codes: string[] = [], rows: unknown = ROWS) {
  const bytes = typeof input === "string" ? utf8(input) : input;
  for (const size of [1, 7, bytes.length]) {
    expect(await read(chunked(bytes, size))).toMatchObject({ rows, codes });
  }
}

async function expectError(input: string | Uint8Array, code: string, words: string) {
  const bytes = typeof input === "string" ? utf8(input) : input;
  const errors = [];
  for (const size of [1, 7, bytes.length + 1])
    errors.push(await read(chunked(bytes, size)).catch((e) => e));
  expect(errors[0]).toMatchObject({ code, message: expect.stringContaining(words) });
  expect(errors.map((error) => error.message)).toEqual(Array(3).fill(errors[0].message));
  return errors[0];
}

describe("the same table", () => {
  test.for(
    Object.entries({
      "a byte-order mark": `\ufeff${plain}`,
      "blank lines first": `\n\r\n  ${plain}`,
      "no declaration": plain.replace(/<\?.*?>/, ""),
      CRLF: plain.replaceAll("\n", "\r\n"),
      CR: plain.replaceAll("\n", "\r"),
      "no namespace": plain.replace(/xmlns="[^"]*"/, ""),
      "any namespace": plain.replace(/xmlns="[^"]*"/, 'xmlns="urn:mine"'),
      "an undeclared prefix": plain.replace(/<(\/?)(?=[A-Z])/g, "<$1vot:"),
      "UTF-16LE": utf16le(`\ufeff${declaring("UTF-16")}`),
      "UTF-16BE": utf16le(`\ufeff${declaring("UTF-8")}`).swap16(),
      "UTF-16 with no mark": utf16le(plain),
      "markup in the name of the encoding": declaring("<b>utf-8"),
      "UTF-8 that claims to be UTF-16": declaring("UTF-16"),
      "Windows-1252": Buffer.from(declaring("windows-1252").replace("€", "\x80"), "latin1"),
      "ISO-8859-15": Buffer.from(declaring("ISO-8859-15").replace("€", "\xa4"), "latin1"),
      "Latin-1": Buffer.from(declaring("ISO-8859-1").replace("€", "&#8364;"), "latin1"),
      "gzipped UTF-16": gzipSync(utf16le(`\ufeff${plain}`)),
      "gzip members and junk": Buffer.concat([
        gzipSync(plain.slice(0, 150)),
        gzipSync(""),
        gzipSync(plain.slice(150)),
        utf8("\r\njunk"),
      ]),
      "a gzip header with a name and an extra field": Buffer.concat([
        Uint8Array.of(0x1f, 0x8b, 8, 12, 0, 0, 0, 0, 0, 3, 2, 0, 0, 0, 97, 0),
        gzipSync(plain).subarray(10),
      ]),
      "an untidy comment": plain.replace("<RESOURCE>", "$&<!-- a -- b & c --->"),
      "a faulty PARAM, MIN and MAX": votable(
        `<PARAM name="p" datatype="int" arraysize="999999999999" value="x"/>${TABLE.replace("</FIELD>", '<VALUES><MIN/><MAX value="?"/></VALUES>$&')}`,
      ),
      "foreign tables": votable(TABLE, {
        before:
          '<x:TABLE xmlns:x="urn:x"><x:DATA/></x:TABLE><VODML><TABLE/></VODML><DESCRIPTION><TABLE><TR><TD>1</TD></TR></TABLE></DESCRIPTION>',
        after: "",
      }),
    }),
  )("with %s", ([, input]) => expectRows(input));

  test.for([
    ["lower-case tags", plain.replace(/<\/?[A-Z]+/g, (tag) => tag.toLowerCase()), "loose-xml"],
    [
      "a bare & or <",
      plain.replace("<FIELD", '<INFO name="q" value="a<b & c">A&A < 1</INFO>$&'),
      "loose-xml",
    ],
    [
      "a control character",
      plain.replace("<FIELD", "<DESCRIPTION>\x1b&#1;</DESCRIPTION>$&"),
      "loose-xml",
    ],
    ["text after the root", `${plain}<br>Time: 1 s`, "stray-content"],
    ["a second document", plain + plain, "stray-content"],
    ["text between rows", plain.replace("</TR>", "$& oops "), "stray-content"],
    [
      "a foreign element between rows",
      plain.replace("</TR>", "$&<x:note><TR><TD>1</TD></TR></x:note>"),
      "stray-content",
    ],
    ["tags in a cell", plain.replace("Régulus", "<b>Ré<tr></tr></b>gulus<br/>"), "stray-content"],
    ["a wrong nrows", plain.replace("<TABLE ", '$&nrows="3" '), "row-count"],
  ])("and a warning, with %s", ([, input, code]) => expectRows(input, [code]));
});

test.for(["ISO-8859-1", "windows-1252"])("UTF-8 that declares %s draws a warning", async (name) => {
  const xml = declaring(name).replace(" €", "");
  await expectRows(xml, ["odd-encoding"], [["RÃ©gulus"], ["a\nb"]]);
  await expect(read(xml, { strict: true })).rejects.toMatchObject({ code: "odd-encoding" });
  const later = xml.replace('"char"', '"string"');
  await expectRows(later, ["odd-datatype", "odd-encoding"], [["RÃ©gulus"], ["a\nb"]]);
  await expectRows(`\ufeff${declaring(name)}`);
});

test("entities from a DTD stay as they are written", async () => {
  const dtd = '<!DOCTYPE VOTABLE [<!ENTITY a "b>"><!ENTITY c SYSTEM "secret.txt">]>';
  const xml = votable(field("char", "*") + tabledata([["&a; &c; &#xD800; 1 <2"]])).replace(
    "<VOTABLE",
    `${dtd}$&`,
  );
  await expectRows(xml, ["loose-xml"], [["&a; &c; &#xD800; 1 <2"]]);
});

describe("failures", () => {
  const status = (value: string) =>
    `<INFO name="QUERY_STATUS" value="${value}">out of\n time</INFO>`;

  test.for(["before", "after"])("a status %s the rows counts", async (side) => {
    const around = (info: string) => votable(TABLE, { before: "", after: "", [side]: info });
    await expectError(around(status("ERROR")), "server-error", "out of time");
    await expectRows(around(status("OVERFLOW")), ["overflow"]);
    await expect(read(around(status("OVERFLOW")), { strict: true })).rejects.toMatchObject({
      code: "overflow",
    });
  });

  test("an error message explains why there is no table, or no row", async () => {
    await expectError(
      '<VOTABLE><PARAM name="Error" value="No such object"/></VOTABLE>',
      "server-error",
      "No such object",
    );
    await expectError("<VOTABLE/>", "no-table", "no table");
    await expectRows(
      votable(`<INFO name="Error" value="radius too large"/>${field("int")}`),
      ["server-warning"],
      [],
    );
  });

  test.for([
    ["", "empty file"],
    [" \n", "empty file"],
    ["<!doctype html><html><br>", "HTML"],
    ["<uws:job/>", "uws:job"],
    ["SIMPLE  =                    T", "FITS"],
    ["PAR1\x15\x04", "Parquet"],
    ["PK\x03\x04", "zip"],
    ["ra,dec\n1,2\n", 'plain text, starting "ra,dec"'],
  ])("%j is not a VOTable", async ([input, kind]) => {
    expect((await expectError(input, "not-votable", kind)).message).toContain("not a VOTable");
  });

  test.for([
    ["</FIELD>", "</PARAM>", "</PARAM> while <FIELD>"],
    ["</TD>", "", "</TR> while <TD>"],
    ["</TD>", "</TH>", "</TH>"],
    ["</TR>", "", "<TR> cannot stand inside <TR>"],
    ["<TR>", "", "<TD> cannot stand inside <TABLEDATA>"],
    ["</TR>\n</TABLEDATA>", "</TABLEDATA>", "<TR> is not closed"],
    ["</TABLEDATA>", "", "</DATA> while <TABLEDATA>"],
    ["Régulus", "<b>", "</TD> while <b>"],
    ["</TR>", "</TR>\0\0\0", "binary data"],
    ["</TR>", "</TR><INFO/>", "<INFO> cannot stand"],
    ["</DATA>", "</DATA><DATA><TABLEDATA/></DATA>", "second set of rows"],
    ["</DATA>", "</DATA><TR/>", "<TR> cannot stand"],
    ['name="x"', "name=x", "malformed tag"],
  ])("%s turned into %j is broken XML", async ([from, to, words]) => {
    const error = await expectError(plain.replace(from, to), "bad-xml", words);
    expect(error).toMatchObject({ table: "t", offset: expect.any(Number) });
  });

  test("the rows before a fault are given, and the error names the next", async () => {
    const cut = plain.slice(0, plain.indexOf("a\nb"));
    for (const xml of [
      cut,
      plain.replace("a\nb", "</TD><TD>"),
      votable(field("short") + binary("0001 00")),
    ]) {
      const table = await openTable(utf8(xml));
      const batches = table[Symbol.asyncIterator]();
      expect((await batches.next()).value.numRows).toBe(1);
      await expect(batches.next()).rejects.toMatchObject({ row: 2 });
    }
  });

  test("a corrupt gzip stream is named", async () => {
    for (const [fromEnd, words] of [
      [8, "checksum"],
      [1, "length"],
    ] as const) {
      const bytes = gzipSync(plain);
      bytes[bytes.length - fromEnd] ^= 1;
      await expectError(bytes, "bad-gzip", words);
    }
    await expectError(gzipSync(plain).fill(0xff, 10, 14), "bad-gzip", "corrupt");
  });

  test("an encoding that is unknown or broken is named", async () => {
    await expectError(declaring("EBCDIC-X"), "bad-encoding", "ebcdic-x");
    await expectError(utf16le(`\ufeff${plain.replace("€", "\ud800")}`), "bad-encoding", "row 1");
    const shiftJis = Buffer.from(declaring("shift_jis").replace(/[é€]/g, "\xff"), "latin1");
    await expectError(shiftJis, "bad-encoding", "row 1");
  });

  test.for(["FITS", "PARQUET"])("%s rows are unsupported, but the metadata reads", async (tag) => {
    const table = await openTable(
      utf8(votable(`${field("int")}<DATA><${tag}><STREAM href="x"/></${tag}></DATA>`)),
    );
    expect(table.schema.names).toEqual(["x"]);
    await expect(drain(table)).rejects.toMatchObject({
      code: "unsupported",
      message: expect.stringContaining(tag),
    });
  });
});

describe("several tables", () => {
  const xml = `<VOTABLE><RESOURCE><TABLE/><TABLE ID="base">${field("short")}</TABLE>
    <TABLE name="a" ref="base">${tabledata([["1"]])}</TABLE><TABLE name="none" ref="base">${tabledata([])}</TABLE>
    <TABLE name="b" ID="last" ref="base">${binary("0002")}</TABLE></RESOURCE></VOTABLE>`;

  test("the default is the first with DATA, and the others are mentioned", async () => {
    const { rows, warnings } = await read(xml);
    expect(rows).toEqual([[1]]);
    expect(warnings).toMatchObject([
      { code: "more-tables", message: expect.stringMatching(/1 more table.*"b".*--all-tables/) },
    ]);
    expect(await read(xml.replace(/<DATA>.*?<\/DATA>/gs, ""))).toMatchObject({
      names: ["x"],
      rows: [],
      codes: [],
    });
  });

  test.for(["b", "last", 4, "4"])("%j chooses one", async (table) => {
    expect(await read(xml, { table })).toMatchObject({ rows: [[2]], codes: [] });
  });

  test("a table that is not there gets a list of those that are", async () => {
    await expect(read(xml, { table: "c" })).rejects.toThrow(
      'no table "c"; the tables are 0, 1 ("base"), 2 ("a")',
    );
  });

  test("each can be read, left or skipped, but not read late", async () => {
    const tables = [];
    for await (const table of openTables(utf8(xml))) {
      tables.push(table);
      if (table.index === 4) expect((await drain(table)).rows).toEqual([[2]]);
    }
    expect(tables.map((table) => table.hasData)).toEqual([false, false, true, true, true]);
    await expect(drain(tables[2])).rejects.toMatchObject({ code: "closed" });
  });

  test("an error after the last table fails that table", async () => {
    const failing = xml.replace("</RESOURCE>", '<INFO name="QUERY_STATUS" value="ERROR"/>$&');
    const tables = openTables(utf8(failing));
    for (let index = 0; index < 4; index++) await tables.next();
    await expect(drain((await tables.next()).value)).rejects.toMatchObject({
      code: "server-error",
    });
    await tables.return?.();
  });
});

test("metadata rides in the schema", async () => {
  const table = await openTable(new URL("../../../test-data/survey.vot", import.meta.url));
  await table.close();
  expect(Object.fromEntries(table.schema.fields[2].metadata)).toEqual({
    unit: "deg",
    ucd: "pos.eq.dec",
    "votable.ID": "dec",
    "votable.datatype": "double",
    "votable.ref": "icrs",
  });
  expect(describeTable(table.schema)).toMatchObject({
    name: "fields",
    description: "Where the telescope pointed",
    params: [
      { name: "telescope", value: "Côte d'Azur 1 m" },
      { name: "exposures", unit: "s", value: [30, 60, 120] },
    ],
    infos: [{ name: "QUERY_STATUS", value: "OK", content: "Done" }],
    groups: [
      {
        name: "position",
        fieldRefs: [{ ref: "ra" }, { ref: "dec" }],
        paramRefs: [{ ref: "telescope" }],
      },
    ],
    coosys: [{ id: "icrs", system: "ICRS", epoch: "J2016.0" }],
    timesys: [{ id: "tcb", timescale: "TCB" }],
    columns: [
      { links: [{ contentRole: "doc", href: "https://example.org/fields?name=${field}&full=1" }] },
      {
        precision: "4",
        values: { min: { value: "0", inclusive: true }, max: { value: "360", inclusive: false } },
      },
      { name: "dec" },
      {
        values: {
          null: "-1",
          options: [
            { name: "good", value: "0" },
            { name: "cloudy", value: "1" },
          ],
        },
      },
    ],
  });
});

describe("rows are not lost or made up", () => {
  test.for([
    ["a prefix declared on the tag", "</TR>", '$&<h:tr xmlns:h="urn:h"><h:td>x</h:td></h:tr>'],
    ["a default namespace on the tag", "</TR>", '$&<tr xmlns="urn:h"><td>x</td></tr>'],
    ["a prefix declared above", "<TABLEDATA>", '<TABLEDATA xmlns:x="urn:x"><x:TR><x:TD/></x:TR>'],
    ["a foreign TD", "<TR>", '$&<x:TD xmlns:x="urn:x">x</x:TD>'],
    ["a table inside an INFO", "</RESOURCE>", `<INFO><TABLE>${TABLE}</TABLE></INFO>$&`],
  ])("by %s", ([, from, to]) => expectRows(plain.replace(from, to), ["stray-content"]));

  test("by DATA in another namespace", () =>
    expectRows(plain.replace("<DATA>", '<DATA xmlns="urn:x">'), ["stray-content"], []));

  test("by base64 outside the STREAM", async () => {
    const xml = votable(field("short") + binary("0001"));
    await expectError(xml.replace("</STREAM>", "$&AAI="), "bad-xml", "outside any");
    await expectError(xml.replace(/<\/?STREAM[^>]*>/g, ""), "bad-xml", "outside any");
  });

  test("by a FIELD inside a GROUP", () => {
    const fields = `${field("short")}<GROUP>${field("short", undefined, "", "y")}</GROUP>`;
    return expectRows(votable(fields + binary("0001 0002")), [], [[1, 2]]);
  });

  test("by a server's error in any of its forms", async () => {
    const after = (info: string) => votable(TABLE, { before: "", after: info });
    await expectRows(after('<INFO name="Error" value="connection lost"/>'), ["server-warning"]);
    await expectRows(after('<INFO name="QUERY_STATUS">overflow</INFO>'), ["overflow"]);
    const error = '<INFO ID="QUERY_STATUS" name="status" value="ERROR">no time</INFO>';
    await expectError(after(error), "server-error", "no time");
    await expectError(plain.replace("</TR>", `$&${error}`), "server-error", "no time");
  });

  test.for([1, 1e6])(
    "by taking the next table while one is read, in chunks of %i",
    async (size) => {
      const reads = [];
      for await (const table of openTables(chunked(utf8(plain), size), { batchSize: 1 })) {
        reads.push(drain(table).catch((error) => error.code));
      }
      expect(await Promise.all(reads)).toEqual(["closed"]);
    },
  );

  test("by a second loop", async () => {
    for (const items of [readRows(utf8(plain)), openTables(utf8(plain))]) {
      for await (const item of items) expect(item).toBeDefined();
      expect(() => items[Symbol.asyncIterator]()).toThrow("read once");
    }
  });
});

test("an override that fits no table's column is refused", async () => {
  const tables = openTables(utf8(plain), { types: { x: "char", X: "int" } });
  await tables.next();
  await expect(tables.next()).rejects.toThrow('no table has the column "X"');
});
