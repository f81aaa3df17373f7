import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export const EXTENSIONS = ["parquet", "csv", "tsv", "ecsv", "arrow", "vot"];
export const ERROR_INFO = '<INFO name="QUERY_STATUS" value="ERROR">No such column: plx</INFO>';

export function range(count: number, first = 0): number[] {
  return Array.from({ length: count }, (_, i) => first + i);
}

/** A TABLE with columns id and mag, where mag is half of id. */
export function table(ids: readonly number[], name = "stars", idType = "long"): string {
  const rows = ids.map((id) => `<TR><TD>${id}</TD><TD>${id / 2}</TD></TR>\n`).join("");
  return (
    `<TABLE name="${name}"><FIELD name="id" datatype="${idType}"/>` +
    `<FIELD name="mag" datatype="double" unit="mag"/><DATA><TABLEDATA>\n${rows}</TABLEDATA></DATA></TABLE>`
  );
}

export function document(...content: string[]): string {
  return `<VOTABLE version="1.4"><RESOURCE type="results">${content.join("\n")}</RESOURCE></VOTABLE>`;
}

export function stars(count: number, first = 0): string {
  return document(table(range(count, first)));
}

/** The same rows as `stars`, as BINARY2. */
export function binaryStars(count: number): string {
  const bytes = Buffer.alloc(count * 17);
  for (const id of range(count)) {
    bytes.writeBigInt64BE(BigInt(id), id * 17 + 1);
    bytes.writeDoubleBE(id / 2, id * 17 + 9);
  }
  const stream = `<BINARY2><STREAM encoding="base64">${bytes.toString("base64")}</STREAM></BINARY2>`;
  return stars(0).replace(/<TABLEDATA>.*<\/TABLEDATA>/s, stream);
}

/** The first column of CSV text. */
export function idsIn(csv: string): number[] {
  return csv
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((line) => Number(line.split(",")[0]));
}

/** A folder that lasts as long as the test. */
export class Scratch {
  readonly folder = mkdtempSync(join(tmpdir(), "votpipe-test-"));

  constructor(files: Record<string, string | Uint8Array> = {}, whenDone = onTestFinished) {
    whenDone(() => rmSync(this.folder, { recursive: true, force: true }));
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, content: string | Uint8Array): string {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  /** Hidden files too. */
  list(name = "."): string[] {
    return readdirSync(this.path(name)).sort();
  }
}

export type Handler = (response: ServerResponse, request: IncomingMessage, count: number) => void;

/** A server on loopback that lasts as long as the test. */
export async function serve(
  handler: Handler,
): Promise<{ url: string; requests: IncomingMessage[] }> {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) =>
    handler(response, request, requests.push(request)),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

export function dropMidway(response: ServerResponse, body: string): void {
  response.writeHead(200, { "content-length": body.length });
  response.write(body.slice(0, body.length / 2), () => response.destroy());
}
