import {
  type ColumnInfo,
  describeTable,
  openTable,
  openTables,
  type Source,
  type TableInfo,
} from "@votpipe/core";
import { type OpenedTable, withSource } from "./input/source.js";
import { checkOptions, type InputOptions } from "./options.js";

export interface TableSummary extends TableInfo {
  /** From 0, over all TABLE elements. */
  index: number;
  hasData: boolean;
  /** `type` is the Arrow type that the column is read as. */
  columns: (ColumnInfo & { type: string })[];
}

/**
 * Describes each table as soon as its header has been read, and decodes no rows. With `table`,
 * it describes that one and reads no further.
 */
export async function inspect(
  input: Source,
  onTable: (table: TableSummary) => void | Promise<void>,
  options: InputOptions = {},
): Promise<void> {
  await checkOptions(options);
  let lastIndex = -1;
  const describe = async ({ schema, index, hasData }: OpenedTable): Promise<void> => {
    // A retried download passes the same tables again.
    if (index <= lastIndex) return;
    lastIndex = index;
    const info = describeTable(schema);
    const types = schema.fields.map(({ type }) => String(type));
    const columns = info.columns.map((column, i) => ({ ...column, type: types[i] }));
    await onTable({ index, hasData, ...info, columns });
  };
  await withSource(input, options, {
    canRestart: () => true,
    async read(source, readOptions) {
      if (options.table === undefined) {
        for await (const table of openTables(source, readOptions)) await describe(table);
        return;
      }
      const table = await openTable(source, readOptions);
      await describe(table).finally(() => table.close());
    },
  });
}
