import { type Sink, VotpipeError } from "@votpipe/core";
import { disposable, quoted } from "@votpipe/core/internal";
import { type Output, outputSink, type Target } from "@votpipe/io";
import { Report, RowBuffer, type WarningOptions } from "@votpipe/sink-votable/internal";
import { Field, Schema } from "apache-arrow";
import { type Compression, COMPRESSIONS, encodeColumns, type EncodeJob } from "./encode/encode.js";
import { emptyJob, makeJob, splitColumns } from "./encode/jobs.js";
import { Assembler } from "./footer/assembler.js";
import { footerMetadata } from "./footer/metadata.js";
import { JobQueue } from "./job-queue.js";

export interface ParquetOptions extends WarningOptions {
  /** The default is zstd. */
  compression?: Compression;
}

type Encode = (job: EncodeJob) => Promise<Uint8Array>;

/** A column is encoded in one piece, so its bound is what keeps wasm memory small. */
const ROW_GROUP = { rows: 1 << 20, bytes: 32 << 20, columnBytes: 8 << 20 };

/** Writes a Parquet file with VOParquet metadata. */
export function parquetSink(target: Target, options: ParquetOptions = {}): Sink {
  // With two places, one result is being written while the next is encoded.
  return parallelParquetSink(target, options, encodeColumns, 2);
}

/**
 * `parquetSink` with `encodeColumns` run elsewhere, giving the same bytes. A row group makes about
 * 20 jobs of 2 MB, all at once: with as many in flight, the next one is gathered meanwhile.
 */
export function parallelParquetSink(
  target: Target,
  options: ParquetOptions,
  encode: Encode,
  jobsInFlight: number,
): Sink {
  const { compression = "zstd" } = options;
  if (!COMPRESSIONS.includes(compression)) {
    const reason = `the compression ${quoted(String(compression))} is not zstd, snappy or none`;
    throw new VotpipeError("bad-option", reason);
  }
  return outputSink(target, (input) => {
    const names = checkedNames(input);
    const buffer = new RowBuffer(input.fields, ROW_GROUP, "Parquet");
    const report = new Report(options);
    const metadata = footerMetadata(new Schema([...buffer.fields], input.metadata), report);
    const jobs = new JobQueue<Uint8Array>(Math.max(1, jobsInFlight));
    const assembler = new Assembler();

    async function writeRowGroup(output: Output): Promise<void> {
      const rows = buffer.take();
      const runs = splitColumns(rows);
      for (const run of runs) {
        await jobs.add(
          () => encode(makeJob(rows, run, compression)),
          (file) => {
            const bytes = assembler.addColumns(file, names, rows.count);
            if (run === runs.at(-1)) assembler.endRowGroup(rows.count);
            return output.write(disposable(bytes));
          },
        );
      }
    }

    return {
      start: (output) => output.write(assembler.start()),
      async write(batch, output) {
        jobs.check();
        let row = 0;
        while ((row = buffer.fill(batch, row)) < batch.numRows) await writeRowGroup(output);
      },
      async finish(output) {
        if (buffer.count > 0) await writeRowGroup(output);
        const fields = buffer.fields.map(({ name, type }) => new Field(name, type, true));
        await jobs.add(
          () => encode(emptyJob(new Schema(fields))),
          (template) => output.write(assembler.finish(template, metadata)),
        );
        await jobs.drain();
        report.deliver();
      },
      abort: (reason) => jobs.stop(reason),
    };
  });
}

/** Refuses the tables that would give a file which readers refuse. */
function checkedNames({ fields }: Schema): string[] {
  if (fields.length === 0) {
    throw new VotpipeError("unsupported-type", "Parquet has no form for a table with no columns");
  }
  const names = new Set<string>();
  for (const { name } of fields) {
    if (names.has(name)) {
      const reason = "Parquet has no form for two columns of one name";
      throw new VotpipeError("unsupported-type", reason, { column: name });
    }
    names.add(name);
  }
  return [...names];
}
