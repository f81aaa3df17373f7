// Type-checked and run against the packed libraries, outside the checkout.
import { convert } from "@votpipe/convert";
import { openTable, pipe } from "@votpipe/core";
import { query } from "@votpipe/query";
import { SummingSink } from "./summing-sink.js";

await pipe(
  await openTable("sample.vot"),
  query({ add: { twice: "mag * 2" }, where: "id < 10", select: ["twice"] }),
  new SummingSink(),
);

const { rowsWritten } = await convert("sample.vot");
console.log(`${rowsWritten} rows converted`);
