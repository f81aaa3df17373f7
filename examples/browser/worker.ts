// Reads the file off the page's thread, a batch at a time, so that its size does not matter.
import { describeTable, openTable } from "@votpipe/core";
import { query } from "@votpipe/query";
import { DataType, type RecordBatch, type Schema, type Vector } from "apache-arrow";
import type { Column, Report, Search } from "./messages.js";

const SHOWN_ROWS = 100;
const SHOWN_ELEMENTS = 8;
const SHOWN_CHARACTERS = 300;

const report = (message: Report): void => postMessage(message);

addEventListener("message", ({ data }: MessageEvent<Search>) => {
  search(data).catch((error: Error) => report({ type: "error", message: error.message }));
});

async function search({ file, where }: Search): Promise<void> {
  let percent = 0;
  const filter = query({ where });
  const table = await openTable(file, {
    onWarning: ({ message }) => report({ type: "warning", message }),
    onBytes(bytes) {
      const now = Math.floor((100 * bytes) / file.size);
      if (now > percent) report({ type: "progress", fraction: now / 100 });
      percent = now;
    },
  });
  report({ type: "columns", columns: columnsOf(table.schema) });

  // The loop goes on to the end, to count the matches and to learn whether the file is whole.
  let matches = 0;
  for await (const batch of filter(table)) {
    if (matches < SHOWN_ROWS) report({ type: "rows", rows: rowsOf(batch, SHOWN_ROWS - matches) });
    matches += batch.numRows;
  }
  report({ type: "done", matches });
}

function columnsOf(schema: Schema): Column[] {
  return describeTable(schema).columns.map(
    ({ name, datatype, arraysize, unit, description }, index) => {
      const { type } = schema.fields[index];
      const shape = arraysize && !DataType.isUtf8(type) ? `[${arraysize}]` : "";
      return {
        name,
        kind: [`${datatype ?? "char"}${shape}`, unit].filter(Boolean).join(" · "),
        description: description ?? "",
        numeric: DataType.isInt(type) || DataType.isFloat(type),
      };
    },
  );
}

function rowsOf(batch: RecordBatch, most: number): (string | null)[][] {
  const columns = batch.schema.fields.map((_, index) => batch.getChildAt(index) as Vector);
  return Array.from({ length: Math.min(most, batch.numRows) }, (_, row) =>
    columns.map((column) => textOf(column, row)),
  );
}

function textOf(column: Vector, row: number): string | null {
  const cell: unknown = column.get(row);
  if (cell === null) return null;
  if (typeof cell === "number" && column.ArrayType === Float32Array) return shortestFloat(cell);
  if (typeof cell !== "object") {
    const text = String(cell);
    return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
  }
  const array = cell as Vector;
  const length = Math.min(array.length, SHOWN_ELEMENTS);
  const elements = Array.from({ length }, (_, index) => textOf(array, index) ?? "null");
  return `[${elements.join(", ")}${array.length > length ? ", …" : ""}]`;
}

/** 12.3, not 12.300000190734863. */
function shortestFloat(value: number): string {
  let digits = 1;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}
